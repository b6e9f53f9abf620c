// Rust's programs take their random numbers from this library of Windows 10, which Wine 8 lacks.
// It is put only in the Wine folder of scripts/wine, and is never shipped.

#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T length) {
    return RtlGenRandom(data, (ULONG)length);
}
