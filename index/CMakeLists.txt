# From the bottom up: a folder links only to those before it.
reprise_add_subdirectories(base hash text read write sketch align review store dedup dedup/files engine
                           report)
