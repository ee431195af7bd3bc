/* gnuplot's three standard streams are files in memory: unlike pipes, they cannot fill up. */
#include "post/gnuplot.h"

#include "base/file.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STREAM_COUNT = 3 };

static fsi_status spawn(const int streams[STREAM_COUNT], pid_t *pid)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < STREAM_COUNT; i++)
        posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    /* Unless the script is named as a file, gnuplot reads it a byte at a time. */
    char *const argv[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
    const int error = posix_spawnp(pid, argv[0], &actions, NULL, argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        return fsi_fail(FSI_IO, "cannot start gnuplot (Debian package gnuplot-nox): %s",
                        strerror(error));
    return FSI_OK;
}

static fsi_status read_back(int stream, fsi_text *content)
{
    lseek(stream, 0, SEEK_SET);
    return fsi_read_rest(stream, "gnuplot's output", content);
}

static fsi_status quote_failure(int stream)
{
    fsi_text said = {0};
    if (read_back(stream, &said) == FSI_OK) {
        const char *all = fsi_trim(said.data), *last_line = strrchr(all, '\n');
        fsi_set_message("gnuplot failed: %s", last_line ? last_line + 1 : all);
    }
    fsi_text_free(&said);
    return FSI_IO;
}

static fsi_status run(const int streams[STREAM_COUNT], const fsi_text *script, fsi_text *output)
{
    FSI_TRY(fsi_write_all(streams[STDIN_FILENO], "gnuplot's script", script->data, script->length));
    lseek(streams[STDIN_FILENO], 0, SEEK_SET);
    pid_t pid = 0;
    FSI_TRY(spawn(streams, &pid));
    int outcome = 0;
    while (waitpid(pid, &outcome, 0) < 0 && errno == EINTR)
        continue;
    return outcome == 0 ? read_back(streams[STDOUT_FILENO], output)
                        : quote_failure(streams[STDERR_FILENO]);
}

fsi_status fsi_gnuplot_run(const fsi_text *script, fsi_text *output)
{
    int streams[STREAM_COUNT], opened = 0;
    while (opened < STREAM_COUNT && (streams[opened] = memfd_create("gnuplot", MFD_CLOEXEC)) >= 0)
        opened++;
    const fsi_status status = opened == STREAM_COUNT
                                  ? run(streams, script, output)
                                  : fsi_fail(FSI_IO, "cannot start gnuplot: %s", strerror(errno));
    while (opened > 0)
        close(streams[--opened]);
    return status;
}
