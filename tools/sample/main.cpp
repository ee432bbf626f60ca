#include <cstring>

#include "shelf.h"

using namespace shelf;

static const char* folder = nullptr;

#ifdef SHELF_TESTS
#include <gtest/gtest.h>

class ShelfTest : public testing::Test {
 public:
  static const int kTitles = 3;
  Shelf shelf_{Shelf::Options()};
};

TEST_F(ShelfTest, KeepsOneOfEach) {
  for (int title = 0; title < kTitles; title++) ASSERT_TRUE(shelf_.Add(std::to_string(title), Kind::kMap)) << title;
  ASSERT_EQ(false, shelf_.Add("0", Kind::kMap));
}
#endif

int main(int count, char** arguments) {
  for (int index = 1; index < count; index++) {
    if (std::strncmp(arguments[index], "--in=", 5) == 0) folder = arguments[index] + 5;
    else verbosity++;
  }
  if (folder == nullptr) folder = kUnnamed;
  Shelf::Shared().Add(folder, Kind::kBook);
  Shelf::Shared().Tidy();
}
