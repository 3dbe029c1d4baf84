#!/usr/bin/env bash
# Runs the R package's build rules for Windows with MinGW, as far as the link of modsdp.dll.
# There is no R for Windows here: the headers are this machine's, and R's libraries are lists of names.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
source "$root/tests/install/common.sh"
tools=x86_64-w64-mingw32-

# import_library NAME: makes libNAME.a from the symbols on standard input.
import_library() {
    { echo EXPORTS && cat; } >"$1.def"
    ${tools}dlltool --input-def "$1.def" --dllname "$1.dll" --output-lib "lib$1.a"
}

exports() { nm -D --defined-only "$1" | cut -d' ' -f3; }

exports "$(R RHOME)/lib/libR.so" | import_library R
exports "/usr/lib/$(cc -print-multiarch)/blas/libblas.so" | import_library Rblas
exports "/usr/lib/$(cc -print-multiarch)/lapack/liblapack.so" | import_library Rlapack

mkdir .cargo
printf '[profile.release.package.modsdp]\nopt-level = 0\n' >.cargo/config.toml
cp -RL "$root/bindings/r" package
cd package
sh configure.win
make -s -C src SHLIB=modsdp.dll -f Makevars.win -f - <<END
OBJECTS := \$(patsubst %.c,%.o,\$(wildcard *.c))
LAPACK_LIBS = -L$scratch -lRlapack
BLAS_LIBS = -lRblas
%.o: %.c
	${tools}gcc $(R CMD config --cppflags) \$(PKG_CPPFLAGS) -Wall -Wextra -Werror -c \$<
\$(SHLIB): \$(OBJECTS)
	${tools}gcc -shared -static-libgcc -o \$@ \$(OBJECTS) \$(PKG_LIBS) -lR
END
${tools}objdump -p src/modsdp.dll >../tables
for name in R_init_modsdp Rlapack.dll dpotrf_; do grep -q "$name" ../tables; done

sh cleanup.win
diff -r . "$root/bindings/r"
