coppice_library(sensitivity
  SOURCES check_certificate.cpp check_ranges.cpp dual.cpp inquiry.cpp lagrangean.cpp question.cpp ranges.cpp
          screen.cpp selection.cpp sensitivity.cpp views.cpp
  PUBLIC coppice_mip
  PRIVATE fmt::fmt)
