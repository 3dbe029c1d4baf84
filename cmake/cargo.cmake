# The target modsdp_cargo runs cargo, and puts what it built in `stage` under the installed names.

set(stage "${PROJECT_BINARY_DIR}/stage")
string(REGEX REPLACE "^dev$" debug profile_folder "${MODSDP_CARGO_PROFILE}")
get_filename_component(built "${MODSDP_CARGO_TARGET_DIR}/${MODSDP_CARGO_TARGET}/${profile_folder}" ABSOLUTE)

set(static_name "${CMAKE_STATIC_LIBRARY_PREFIX}modsdp${CMAKE_STATIC_LIBRARY_SUFFIX}")
set(import_name "")
set(soname "")
set(soname_prefix "")
if(WIN32)
  set(link_name modsdp.dll)
  set(shared_name modsdp.dll)
  if(MSVC)
    set(import_name modsdp.dll.lib)
  else()
    set(import_name libmodsdp.dll.a)
  endif()
elseif(APPLE)
  set(link_name libmodsdp.dylib)
  set(soname_prefix "@rpath/")
  set(soname libmodsdp.${PROJECT_VERSION_MAJOR}.dylib)
  set(shared_name libmodsdp.${PROJECT_VERSION}.dylib)
else()
  set(link_name libmodsdp.so)
  set(soname libmodsdp.so.${PROJECT_VERSION_MAJOR})
  set(shared_name libmodsdp.so.${PROJECT_VERSION})
endif()

# LAPACK is known by now, so cargo does without the `openblas` feature.
list(JOIN lapack "|" lapack_arguments)

set(features "")
set(command_name "")
if(MODSDP_COMMAND)
  set(features cli)
  set(command_name modsdp${CMAKE_EXECUTABLE_SUFFIX})
endif()

set(copied ${static_name} ${import_name} ${command_name})
list(TRANSFORM copied PREPEND "${built}/" OUTPUT_VARIABLE originals)
list(TRANSFORM copied PREPEND "${stage}/" OUTPUT_VARIABLE copies)
set(make_links "")
if(soname)
  set(make_links
    COMMAND "${CMAKE_COMMAND}" -E create_symlink ${shared_name} "${stage}/${soname}"
    COMMAND "${CMAKE_COMMAND}" -E create_symlink ${soname} "${stage}/${link_name}")
endif()

file(MAKE_DIRECTORY "${stage}")
add_custom_target(modsdp_cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS --unset=MFLAGS
    "MODSDP_SONAME=${soname}" "MODSDP_LAPACK=${lapack_arguments}|"
    "${MODSDP_CARGO}" build --locked --profile ${MODSDP_CARGO_PROFILE} ${target_flag}
    --no-default-features "--features=${features}" --target-dir "${MODSDP_CARGO_TARGET_DIR}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${originals} "${stage}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${link_name}" "${stage}/${shared_name}"
  ${make_links}
  BYPRODUCTS ${copies} "${stage}/${shared_name}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)
