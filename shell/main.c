#include <pinion.h>

int main(int argc, char **argv) {
    Pinion_Main(argc, argv, Tcl_Init);
}
