#include <iostream>

#include "cache.h"

int main() { std::cout << Cache::instance().pathOf("logo.png") << '\n'; }
