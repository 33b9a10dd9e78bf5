reprise_folder(USES index/io/formats index/io/ocr index/io/pdf)
