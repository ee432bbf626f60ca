#include "paths.h"

static const std::string root = "/var/lib/thumbnails";

std::string home() { return root + "/home"; }
