/* Prints the mean nanoseconds that librpm takes to compare each line of a file with the next. */
#include <rpm/rpmver.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e9 + time.tv_nsec;
}

int main(int argc, char **argv) {
    FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
    if (!file) return 2;
    char **versions = NULL, line[4096];
    size_t count = 0;
    while (fgets(line, sizeof line, file)) {
        versions = realloc(versions, ++count * sizeof *versions);
        versions[count - 1] = strndup(line, strcspn(line, "\n"));
    }
    volatile int sum = 0;
    double start = now(), calls = 0;
    for (; now() - start < 3e9; calls += count - 1)
        for (size_t i = 1; i < count; i++) sum += rpmvercmp(versions[i - 1], versions[i]);
    printf("%f\n", (now() - start) / calls);
    return 0;
}
