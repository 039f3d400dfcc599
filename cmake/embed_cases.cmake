# Writes shipped_cases.c, which builds the files of cases/ into the library.
file(GLOB files ${SOURCE}/cases/*.yaml)
set(code "#include \"${SOURCE}/src/cupcone.h\"\n")
foreach(path ${files})
  get_filename_component(name ${path} NAME_WE)
  file(READ ${path} hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND code "static const unsigned char case_${name}[] = {${bytes}0};\n")
  string(APPEND rows "{\"${name}\", (const char *)case_${name}},\n")
endforeach()
file(WRITE shipped_cases.c "${code}const CupconeTemplate *cupcone_templates(void)\n{\n"
     "static const CupconeTemplate CASES[] = {\n${rows}{0}};\nreturn CASES;\n}\n")
