#include "system/directory.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <unistd.h>

bool directory_list(const char *path, Listing *listing) {
    DIR *directory = opendir(path);
    if (!directory)
        return false;
    for (;;) {
        errno = 0;
        const struct dirent *entry = readdir(directory);
        if (!entry)
            break;
        buffer_add_byte(listing, (char)entry->d_type);
        buffer_add(listing, (Text){entry->d_name, strlen(entry->d_name) + 1});
    }
    int error = listing->overflowed ? ENOMEM : errno;
    closedir(directory);
    errno = error;
    return error == 0;
}

bool listing_next(const Listing *listing, ListingEntry *entry) {
    size_t at = entry->name ? (size_t)(entry->name - listing->at) + strlen(entry->name) + 1 : 0;
    if (at >= listing->length)
        return false;
    char type = listing->at[at];
    entry->name = listing->at + at + 1;
    entry->is_dots = name_is_dots(entry->name);
    entry->may_be_directory = type == DT_DIR || type == DT_LNK || type == DT_UNKNOWN;
    return true;
}

char *directory_read_link(const char *path) {
    char destination[PATH_MAX + 1];
    ssize_t length = readlink(path, destination, PATH_MAX);
    if (length < 0)
        return NULL;
    destination[length] = '\0';
    return mem_copy_string(destination);
}
