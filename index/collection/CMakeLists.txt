reprise_folder(USES index/sketch index/store)
