reprise_folder(USES index/store index/store/libpq PRIVATE ${XXHASH_LIBRARY})
