reprise_folder(USES index/engine index/io/reader index/plagiarism/classroom index/search services/core)
