shoal_test(output SOURCES disk_test.cpp output_test.cpp USES test_workplace)
