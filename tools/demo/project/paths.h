#pragma once
#include <string>

std::string home();
