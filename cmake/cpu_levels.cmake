# Builds the CPU kernels for a vector level, in two and three dimensions, and appends the objects
# to the list `into`. The remaining arguments are compiler options.
function(add_vector_level name into)
  foreach(dimension 2 3)
    set(target stages_${name}_${dimension}d)
    add_library(${target} OBJECT ${PROJECT_SOURCE_DIR}/kernels/cpu/stages.c)
    target_compile_definitions(${target} PRIVATE DIM=${dimension} STAGES=${target}
                               $<$<BOOL:${mvec_LIBRARY}>:HAVE_LIBMVEC>)
    target_compile_options(${target} PRIVATE -ffp-contract=fast ${ARGN})
    target_link_libraries(${target} PRIVATE warnings)
    list(APPEND ${into} $<TARGET_OBJECTS:${target}>)
  endforeach()
  set(${into} ${${into}} PARENT_SCOPE)
endfunction()

# GCC 12's forward propagation merges masks into a form that it then cannot compile for SSE2.
add_vector_level(baseline level_objects -DLANES=2 $<$<C_COMPILER_ID:GNU>:-fno-tree-forwprop>)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_vector_level(avx2 level_objects -DLANES=4 -DSIMD_BITS=256 -mavx2 -mfma -mtune=haswell)
  add_vector_level(avx512 level_objects -DLANES=8 -DSIMD_BITS=512 -mavx512f -mavx512dq -mavx512vl -mfma)
endif()
