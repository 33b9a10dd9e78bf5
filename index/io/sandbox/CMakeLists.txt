reprise_folder(USES index/io/parsers)
