LIBS_s7 := -lsnap7
