#include <iostream>

#include "paths.h"

int main() { std::cout << home() << '\n'; }
