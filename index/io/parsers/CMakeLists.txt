reprise_folder(USES index/io/markup index/io/office index/io/pdf)
