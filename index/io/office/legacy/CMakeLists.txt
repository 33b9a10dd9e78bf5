reprise_folder(USES index/io/office/common)
