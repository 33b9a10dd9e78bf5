reprise_folder(USES index/io/formats)
