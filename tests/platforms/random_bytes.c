/* Rust's runtime takes its random bytes from bcryptprimitives.dll, which Windows has and wine 8
 * lacks. This stands in for it in the tests. */
#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T count) {
    return RtlGenRandom(bytes, (ULONG)count);
}
