cmake_minimum_required(VERSION 3.20)
project(tvpkit LANGUAGES CXX)

option(TVPKIT_WERROR "Treat compiler warnings as errors" OFF)
option(TVPKIT_UNITY "Compile each folder as one unit: a faster clean build, a slower rebuild" ON)
option(TVPKIT_SANITIZE "Build the baseline module alone, with sanitizers and Eigen's assertions" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)
set(CMAKE_UNITY_BUILD ${TVPKIT_UNITY})

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS cpp/src/*.cpp)
file(GLOB binding_sources CONFIGURE_DEPENDS cpp/bindings/*.cpp)
list(FILTER binding_sources EXCLUDE REGEX "/(cpu|module)\\.cpp$")
foreach(source IN LISTS core_sources binding_sources)
  get_filename_component(folder "${source}" DIRECTORY)
  get_filename_component(folder "${folder}" NAME)
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${folder}")
endforeach()

if(MSVC)
  set(warnings /W3 /wd4068 $<$<BOOL:${TVPKIT_WERROR}>:/WX>)
  set(x86_64_v3 /arch:AVX2)
else()
  set(warnings -Wall -Wextra $<$<BOOL:${TVPKIT_WERROR}>:-Werror>)
  # These let loops vectorise. Unlike -ffast-math, they keep NaN, infinity and rounding intact.
  set(vectorise -fno-math-errno -fno-trapping-math -fopenmp-simd)
  set(x86_64_v3 -mavx2 -mfma -mbmi -mbmi2)
  # The bindings only convert arguments, and compile much faster this way.
  set(quick_to_compile -O1)
endif()

if(TVPKIT_SANITIZE)
  set(sanitize -fsanitize=address,undefined -fno-sanitize-recover=all)
  # Eigen's empty matrices have null pointers, from which zero elements are copied.
  add_compile_options(${sanitize} -fno-sanitize=null,nonnull-attribute,vptr -O0 -UNDEBUG)
  add_link_options(${sanitize})
  set(quick_to_compile "")
endif()

# Eigen's alignment is fixed, so that every object agrees on how its arrays are allocated.
add_library(settings INTERFACE)
target_include_directories(settings INTERFACE cpp/include)
target_include_directories(settings SYSTEM INTERFACE extern/eigen)
target_compile_definitions(settings INTERFACE EIGEN_MPL2_ONLY EIGEN_MAX_ALIGN_BYTES=32)
target_compile_options(settings INTERFACE ${warnings} ${vectorise})
target_link_libraries(settings INTERFACE Threads::Threads)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

# The bindings are baseline code, and are compiled once for both builds.
add_library(bindings OBJECT ${binding_sources})
target_link_libraries(bindings PRIVATE settings pybind11::module)
target_compile_options(bindings PRIVATE ${quick_to_compile})
set_target_properties(bindings PROPERTIES UNITY_BUILD_MODE GROUP)
if(NOT TVPKIT_UNITY)
  target_precompile_headers(bindings PRIVATE <pybind11/numpy.h> <pybind11/stl.h> <Eigen/Core>)
endif()

# Each build is a module of its own with hidden symbols, so the baseline one holds no AVX code.
function(add_extension cpu)
  set(core numerics_${cpu})
  add_library(${core} OBJECT ${core_sources})
  target_link_libraries(${core} PRIVATE settings)
  target_compile_options(${core} PRIVATE ${ARGN})
  target_precompile_headers(${core} PRIVATE <Eigen/Core> <memory> <vector>)
  set_target_properties(${core} PROPERTIES UNITY_BUILD_MODE GROUP)

  # The core is linked first, so that its copies of inline functions are the ones that are kept.
  set(module _core_${cpu})
  pybind11_add_module(${module}
    $<TARGET_OBJECTS:${core}> $<TARGET_OBJECTS:bindings> cpp/bindings/module.cpp)
  target_link_libraries(${module} PRIVATE settings)
  target_compile_definitions(${module} PRIVATE TVPKIT_MODULE=${module})
  target_compile_options(${module} PRIVATE ${quick_to_compile} ${ARGN})
  install(TARGETS ${module} DESTINATION tvpkit)
endfunction()

add_extension(baseline)

include(CheckCXXSourceCompiles)
check_cxx_source_compiles("
  #if !defined(__x86_64__) && !defined(_M_X64)
  #error
  #endif
  int main() {}" TVPKIT_X86_64)
if(TVPKIT_X86_64 AND NOT TVPKIT_SANITIZE)
  add_extension(v3 ${x86_64_v3})
endif()

Python_add_library(_cpu MODULE WITH_SOABI cpp/bindings/cpu.cpp)
target_compile_options(_cpu PRIVATE ${warnings})
install(TARGETS _cpu DESTINATION tvpkit)
