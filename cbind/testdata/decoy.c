/* Stands for a host's own FLINT, of a release that the engines cannot use. */
char flint_version[] = "the host's";
