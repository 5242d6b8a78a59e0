/* The launcher runs once and keeps all that it allocates. Any failure ends it with one line. */
#ifndef LAUNCHER_SUPPORT_H
#define LAUNCHER_SUPPORT_H

#include <stdbool.h>

__attribute__((noreturn, format(printf, 1, 2))) void fail(const char *pattern, ...);
__attribute__((format(printf, 1, 2))) char *format(const char *pattern, ...);
bool exists(const char *path);

/* The folder that is this many levels above a file. */
char *above(const char *path, int levels);

#endif
