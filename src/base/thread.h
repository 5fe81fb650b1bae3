/* Clean-up of per-thread state. An interpreter and its values belong to one thread. */
#ifndef PINION_BASE_THREAD_H
#define PINION_BASE_THREAD_H

/* Has `cleanup` called when the calling thread ends, newest first. */
void thread_at_exit(void (*cleanup)(void));

#endif
