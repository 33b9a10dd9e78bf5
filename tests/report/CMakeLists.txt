reprise_test(report csv_table_test.cc html_report_test.cc LIBRARIES reprise_report)
