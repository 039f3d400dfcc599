# Writes shipped_cases.c, which builds the files of cases/ into the program.
file(GLOB files ${SOURCE}/cases/*.yaml)
set(code "#include \"${SOURCE}/src/cli/cli.h\"\n")
foreach(path ${files})
  get_filename_component(name ${path} NAME_WE)
  file(READ ${path} hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND code "static const unsigned char case_${name}[] = {${bytes}0};\n")
  string(APPEND rows "{\"${name}\", (const char *)case_${name}},\n")
endforeach()
file(WRITE shipped_cases.c "${code}const ShippedCase *shipped_cases(void)\n{\n"
     "static const ShippedCase CASES[] = {\n${rows}{0}};\nreturn CASES;\n}\n")
