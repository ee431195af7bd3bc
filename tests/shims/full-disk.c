/* For LD_PRELOAD: the folder FULL_FOLDER, an absolute path, fills up during the write number
 * FULL_AFTER of a process. That write is cut short, and all later ones fail. */
#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static bool is_in_folder(int descriptor)
{
    const char *folder = getenv("FULL_FOLDER");
    char link[32], path[PATH_MAX] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    return folder && readlink(link, path, sizeof path - 1) > 0 &&
           strncmp(path, folder, strlen(folder)) == 0;
}

ssize_t write(int descriptor, const void *bytes, size_t count)
{
    static long writes;
    const char *after = getenv("FULL_AFTER");
    const long left = after && is_in_folder(descriptor) ? strtol(after, NULL, 10) - ++writes : 1;
    if (left >= 0)
        return syscall(SYS_write, descriptor, bytes, left > 0 ? count : (count + 1) / 2);
    errno = ENOSPC;
    return -1;
}
