# test_library and cupcone_test: the product, with more vector levels, and with its CUDA files
# built for the test double. Neither is ever installed or timed.
set(test_objects ${level_objects})
add_vector_level(one_lane one_lane test_objects -DLANES=1 -DQUICK_BUILD)

# SIMDe runs the AVX-512 code, intrinsics and all, on a processor that lacks them.
find_path(simde_INCLUDE_DIR simde/x86/avx512.h)
if(simde_INCLUDE_DIR)
  add_vector_level(avx512_emulated avx512_emulated test_objects -DLANES=8 -DSIMD_BITS=512 -DSIMD_EMULATED -DQUICK_BUILD
                   -DSIMDE_ENABLE_NATIVE_ALIASES -Wno-psabi -Wno-pedantic
                   "SHELL:-include ${CMAKE_CURRENT_SOURCE_DIR}/emulated_avx512.h")
endif()

add_library(test_levels OBJECT ${PROJECT_SOURCE_DIR}/kernels/cpu/levels.c)
target_compile_definitions(test_levels PRIVATE TEST_LEVELS $<$<BOOL:${simde_INCLUDE_DIR}>:EMULATED_LEVEL>)

# A library of the product, and its program, around the remaining sources for the CUDA back end.
function(add_test_build library program)
  add_library(${library} STATIC $<TARGET_OBJECTS:core> $<TARGET_OBJECTS:test_levels> ${test_objects} ${ARGN})
  target_link_libraries(${library} PUBLIC dependencies ${double_libraries})
  add_executable(${program} $<TARGET_OBJECTS:cli>)
  target_link_libraries(${program} PRIVATE ${library})
endfunction()

# The double runs each of a block's threads on a fibre of Boost.Context.
find_path(fibre_INCLUDE_DIR boost/context/fiber.hpp)
find_library(fibre_LIBRARY boost_context)
if(NOT fibre_INCLUDE_DIR OR NOT fibre_LIBRARY)
  add_test_build(test_library cupcone_test ${PROJECT_SOURCE_DIR}/kernels/cuda/absent.c)
  return()
endif()

enable_language(CXX)
set(double_libraries ${fibre_LIBRARY} stdc++)
add_library(cuda_double INTERFACE)
target_compile_features(cuda_double INTERFACE cxx_std_17)
target_compile_options(cuda_double INTERFACE -O2 -Wall -Wextra -Wno-missing-field-initializers -fno-math-errno
                       -DQUICK_BUILD $<$<BOOL:${CUPCONE_SANITIZE}>:-Og> $<$<BOOL:${CUPCONE_STRICT}>:-Werror>)
target_include_directories(cuda_double BEFORE INTERFACE cuda_double)
target_include_directories(cuda_double SYSTEM INTERFACE ${fibre_INCLUDE_DIR})

foreach(file ${cuda_files})
  get_filename_component(name ${file} NAME_WE)
  file(CONFIGURE OUTPUT double_${name}.cpp CONTENT "#include \"${file}\"\n")
  list(APPEND double_sources ${CMAKE_CURRENT_BINARY_DIR}/double_${name}.cpp)
endforeach()
add_library(double_host OBJECT ${cuda_host_files} cuda_double/runtime.cpp cuda_double/threads.cpp
            cuda_double/races.cpp)
add_library(double_kernels OBJECT ${double_sources})
target_link_libraries(double_host PRIVATE cuda_double)
target_link_libraries(double_kernels PRIVATE cuda_double)
add_test_build(test_library cupcone_test $<TARGET_OBJECTS:double_host> $<TARGET_OBJECTS:double_kernels>)

# cupcone_races is the same again, with kernels that report every access; see cuda_double/races.cpp.
if(NOT CUPCONE_SANITIZE)
  add_library(watched_kernels OBJECT ${double_sources})
  target_link_libraries(watched_kernels PRIVATE cuda_double)
  target_compile_options(watched_kernels PRIVATE -fsanitize=thread)
  add_test_build(race_library cupcone_races $<TARGET_OBJECTS:double_host> $<TARGET_OBJECTS:watched_kernels>)
endif()
