/* The `lapack` crate passes no lengths after Fortran's character arguments. So each routine must
 * give the same result whatever stands in their places, and must leave those places alone.
 * It is for x86-64, where the first six arguments are in registers. */
#include "../c/support.h"

#include <dlfcn.h>

/* Enough rows for the blocked algorithms. */
enum { ROWS = 150, WORK = 4 * ROWS * ROWS, PLACES = 26 };

/* Calls the routine with these arguments, and copies those on the stack back afterwards. */
void call_with(void *routine, void *arguments[PLACES]);
__asm__(".text\n"
        "call_with:\n"
        "  push %rbx; sub $160, %rsp; mov %rdi, %r11; mov %rsi, %rbx\n"
        "  lea 48(%rbx), %rsi; mov %rsp, %rdi; mov $20, %ecx; rep movsq\n"
        "  mov (%rbx), %rdi; mov 8(%rbx), %rsi; mov 16(%rbx), %rdx\n"
        "  mov 24(%rbx), %rcx; mov 32(%rbx), %r8; mov 40(%rbx), %r9\n"
        "  call *%r11\n"
        "  mov %rsp, %rsi; lea 48(%rbx), %rdi; mov $20, %ecx; rep movsq\n"
        "  add $160, %rsp; pop %rbx; ret\n");

static struct {
    double a[ROWS * ROWS], z[ROWS * ROWS], d[ROWS], e[ROWS], values[ROWS];
    int pivots[2 * ROWS], rank, accurate, info;
} now, expected;
static double work[WORK], zero;
static int integers[WORK], n = ROWS, length = WORK;

static void reset(void) {
    memset(&now, 0, sizeof now);
    for (int j = 0; j < ROWS; j++) {
        for (int i = j; i < ROWS; i++) now.a[i + j * ROWS] = pow(0.9, i - j);
        now.d[j] = sin(j), now.e[j] = cos(j);
    }
}

/* The visible arguments end with NULL. */
static void check(const char *name, void *const visible[]) {
    void *routine = dlsym(RTLD_DEFAULT, name), *arguments[PLACES];
    const uintptr_t lengths[] = {1, 0, 0x7fffffffffff, UINTPTR_MAX};
    int count = 0;
    while (visible[count]) count++;
    EXPECT(routine != NULL);
    for (size_t k = 0; k < sizeof lengths / sizeof *lengths; k++) {
        for (int at = 0; at < PLACES; at++) arguments[at] = at < count ? visible[at] : (void *)lengths[k];
        reset();
        call_with(routine, arguments);
        if (k == 0) memcpy(&expected, &now, sizeof now);
        EXPECT(now.info == 0 && memcmp(&now, &expected, sizeof now) == 0);
        for (int at = count; at < PLACES; at++) EXPECT(arguments[at] == (void *)lengths[k]);
    }
}

#define CHECK(name, ...) check(name, (void *const[]){__VA_ARGS__, &now.info, NULL})
#define WORKSPACE work, &length, integers, &length

int main(void) {
    /* It loads the library that modsdp uses. */
    EXPECT(modsdp_version() != NULL);
    CHECK("dpotrf_", "L", &n, now.a, &n);
    CHECK("dpotri_", "L", &n, now.a, &n);
    CHECK("dpstrf_", "L", &n, now.a, &n, now.pivots, &now.rank, &zero, work);
    CHECK("dsyevd_", "N", "L", &n, now.a, &n, now.values, WORKSPACE);
    CHECK("dsyevd_", "V", "L", &n, now.a, &n, now.values, WORKSPACE);
    CHECK("dstedc_", "I", &n, now.d, now.e, now.z, &n, WORKSPACE);
    CHECK("dstemr_", "V", "A", &n, now.d, now.e, &zero, &zero, &n, &n, &now.rank, now.values, now.z, &n, &n,
          now.pivots, &now.accurate, WORKSPACE);
    return 0;
}
