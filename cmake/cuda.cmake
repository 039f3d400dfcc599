# Sets cuda_sources and cuda_libraries: the CUDA back end if nvcc is found, or else its stand-in.
file(GLOB cuda_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/kernels/cuda/*.cu)
file(GLOB cuda_host_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/kernels/cuda/*.cpp)
if(CUPCONE_CUDA AND NOT CMAKE_CUDA_COMPILER)
  find_program(CMAKE_CUDA_COMPILER NAMES $ENV{CUDACXX} nvcc PATHS /usr/local/cuda/bin)
endif()
if(NOT CUPCONE_CUDA OR NOT CMAKE_CUDA_COMPILER)
  message(STATUS "Building without CUDA")
  set(cuda_sources kernels/cuda/absent.c)
  return()
endif()

# Volta, Turing, Ampere, Hopper and both kinds of Blackwell, as far as the toolkit knows them. Code
# for one runs on later GPUs of the same major number, such as that for 80 on Ada's 89.
function(known_architectures result)
  execute_process(COMMAND ${CMAKE_CUDA_COMPILER} --list-gpu-code OUTPUT_VARIABLE codes)
  foreach(number 70 75 80 90 100 120)
    if(codes MATCHES "sm_${number}(\n|$)")
      list(APPEND known ${number})
    endif()
  endforeach()
  set(${result} ${known} PARENT_SCOPE)
endfunction()

if(NOT CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
  known_architectures(known)
  set(CMAKE_CUDA_ARCHITECTURES ${known} CACHE STRING "GPUs to compile for")
endif()

enable_language(CXX)
enable_language(CUDA)
find_package(CUDAToolkit 12 REQUIRED)
set(CMAKE_CUDA_STANDARD 17)
add_library(cuda_backend OBJECT ${cuda_files})
# nvcc only warns when device code calls a host function, and then drops the kernel's body.
target_compile_options(cuda_backend PRIVATE -Werror=all-warnings -Wno-deprecated-gpu-targets --threads=0)
set_target_properties(cuda_backend PROPERTIES
                      CUDA_COMPILER_LAUNCHER ${PROJECT_SOURCE_DIR}/cmake/keep_resource_usage.sh)

# The source is the same for every architecture, so it is compiled to PTX once, for the oldest. That
# is assembled for each, and is also kept, so that a driver can assemble it for a newer GPU. For a
# word such as `native`, CMake chooses the code, and the PTX is that of the oldest known.
string(REGEX REPLACE "-real|-virtual" "" numbers "${CMAKE_CUDA_ARCHITECTURES}")
if(numbers MATCHES "^[0-9;]+$")
  list(SORT numbers COMPARE NATURAL)
  list(REMOVE_DUPLICATES numbers)
  list(GET numbers 0 oldest)
  list(JOIN numbers ",sm_" codes)
  set(codes ",sm_${codes}")
  set_target_properties(cuda_backend PROPERTIES CUDA_ARCHITECTURES OFF)
else()
  known_architectures(known)
  list(GET known 0 oldest)
  set(codes "")
endif()
target_compile_options(cuda_backend PRIVATE "--generate-code=arch=compute_${oldest},code=[compute_${oldest}${codes}]")

add_library(cuda_host OBJECT ${cuda_host_files})
target_compile_features(cuda_host PRIVATE cxx_std_17)
target_include_directories(cuda_host SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
target_compile_options(cuda_host PRIVATE -Wall -Wextra -Wshadow -Wconversion -Wno-missing-field-initializers
                       $<$<BOOL:${CUPCONE_STRICT}>:-Werror>)
set(cuda_sources $<TARGET_OBJECTS:cuda_backend> $<TARGET_OBJECTS:cuda_host>)
set(cuda_libraries CUDA::cudart_static stdc++)
