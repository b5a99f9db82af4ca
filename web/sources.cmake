# The C and C++ libraries that the page compiles in: upstream's own archives, as Debian keeps them.
include(FetchContent)
set(BLINDFIT_DEBIAN_MIRROR http://deb.debian.org/debian CACHE STRING "Where the sources come from; digests are checked")

# Unpacks an archive, and sets <name>_SOURCE_DIR. The library's own build files are not used.
macro(fetch_source name path digest)
    FetchContent_Declare(${name} URL ${BLINDFIT_DEBIAN_MIRROR}/pool/main/${path} URL_HASH SHA256=${digest}
                         SOURCE_SUBDIR unused)
    FetchContent_MakeAvailable(${name})
endmacro()
fetch_source(expat e/expat/expat_2.7.1.orig.tar.gz 85372797ff0673a8fc4a6be16466bb5a0ca28c0dcf3c6f7ac1686b4a3ba2aabb)
fetch_source(md libm/libmd/libmd_1.1.0.orig.tar.xz 1bd6aa42275313af3141c7cf2e5b964e8b1fd488025caf2f971f43b00776b332)
fetch_source(protobuf p/protobuf/protobuf_3.21.12.orig.tar.gz
             930c2c3b5ecc6c9c12615cf5ad93f1cd6e12d0aba862b572e076259970ac3a53)
fetch_source(utf8proc u/utf8proc/utf8proc_2.9.0.orig.tar.gz
             18c1626e9fc5a2e192311e36b3010bfc698078f692888940f1fa150547abb0c1)
fetch_source(zip libz/libzip/libzip_1.11.3.orig.tar.xz 9509d878ba788271c8b5abca9cfde1720f075335686237b7e9a9e7210fe67c1b)
fetch_source(zlib z/zlib/zlib_1.3.dfsg+really1.3.1.orig.tar.gz
             60dd315c07f616887caa029408308a018ace66e3d142726a97db164b3b8f69fb)

# A static library of these files of a folder, which is also where its headers are.
function(source_library name folder)
    list(TRANSFORM ARGN PREPEND ${folder}/)
    add_library(${name} STATIC ${ARGN})
    target_include_directories(${name} SYSTEM PUBLIC ${folder})
    target_compile_options(${name} PRIVATE -w -Os)
endfunction()
set(configured ${PROJECT_BINARY_DIR}/configured)

source_library(utf8proc ${utf8proc_SOURCE_DIR} utf8proc.c)
source_library(zlib ${zlib_SOURCE_DIR} adler32.c crc32.c deflate.c inffast.c inflate.c inftrees.c trees.c zutil.c)

source_library(md ${md_SOURCE_DIR}/include ../src/sha2.c)
file(CONFIGURE OUTPUT ${configured}/md/config.h CONTENT "#include <endian.h>\n#define libmd_alias(...)\n")
target_include_directories(md PRIVATE ${configured}/md)

source_library(expat ${expat_SOURCE_DIR}/expat/lib xmlparse.c xmlrole.c xmltok.c)
file(CONFIGURE OUTPUT ${configured}/expat/expat_config.h CONTENT [[
#define BYTEORDER 1234
#define XML_CONTEXT_BYTES 1024
#define XML_DEV_URANDOM 1
#define XML_DTD 1
#define XML_GE 1
#define XML_NS 1
]])
target_include_directories(expat PRIVATE ${configured}/expat)

# libzip's own build makes its table of errors. Its probes are answered here, as each would take a link.
foreach(off IN ITEMS ENABLE_COMMONCRYPTO ENABLE_GNUTLS ENABLE_MBEDTLS ENABLE_OPENSSL ENABLE_WINDOWS_CRYPTO ENABLE_BZIP2
                     ENABLE_LZMA ENABLE_ZSTD BUILD_TOOLS BUILD_REGRESS BUILD_OSSFUZZ BUILD_EXAMPLES BUILD_DOC
                     BUILD_SHARED_LIBS LIBZIP_DO_INSTALL)
    set(${off} OFF CACHE BOOL "")
endforeach()
file(READ ${zip_SOURCE_DIR}/CMakeLists.txt zip_build)
string(REGEX MATCHALL "check_(function|symbol)_exists\\([^)]* HAVE_[A-Z0-9_]+\\)" probes "${zip_build}")
foreach(probe IN LISTS probes)
    string(REGEX MATCH "HAVE_[A-Z0-9_]+" feature "${probe}")
    string(REGEX MATCH "_(FCHMOD|FILENO|FSEEKO|FTELLO|LOCALTIME_R|MKSTEMP|SNPRINTF|STRCASECMP|STRDUP|STRTOU?LL)$" has
           ${feature})
    set(${feature} "${has}" CACHE INTERNAL "")
endforeach()
set(ZLIB_INCLUDE_DIR ${zlib_SOURCE_DIR} CACHE PATH "")
set(ZLIB_LIBRARY ${PROJECT_BINARY_DIR}/libzlib.a CACHE FILEPATH "")
add_subdirectory(${zip_SOURCE_DIR} zip EXCLUDE_FROM_ALL)
target_compile_options(zip PRIVATE -w -Os)

set(lite any_lite arena arenastring arenaz_sampler extension_set generated_enum_util generated_message_tctable_lite
         generated_message_util implicit_weak_message inlined_string_field io/coded_stream io/io_win32 io/strtod
         io/zero_copy_stream io/zero_copy_stream_impl io/zero_copy_stream_impl_lite message_lite parse_context
         repeated_field repeated_ptr_field stubs/common stubs/int128 stubs/status stubs/stringpiece stubs/stringprintf
         stubs/structurally_valid stubs/strutil wire_format_lite)
list(TRANSFORM lite REPLACE "(.+)" "google/protobuf/\\1.cc")
source_library(protobuf ${protobuf_SOURCE_DIR}/src ${lite})
target_compile_options(protobuf PRIVATE -std=c++17)
