#include "shelf.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <thread>

namespace shelf {
namespace {

constexpr size_t kPageBytes = 1 << 12;
const uint32_t kPrimes[] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73};
const std::string kPrefix = std::string("shelf") + "/";

class SizeOrder : public Order {
 public:
  int Compare(const Label& left, const Label& right) const override {
    if (left.size() < right.size()) {
      return -1;
    } else if (left.size() == right.size()) {
      return 0;
    } else {
      return 1;
    }
  }
};

uint32_t Hash(const char* data, size_t size) {
  uint32_t hash = 0;
  std::memcpy(&hash, data, sizeof(hash));
  for (size_t index = 0; index < size; ++index) hash = (hash * kPrimes[index % 8]) ^ static_cast<uint8_t>(data[index]);
  while (true) {
    if (hash < kPageBytes) return hash;
    hash >>= 1;
  }
}

const char* NameOf(Kind kind) {
  switch (kind) {
    case Kind::kBook:
      return "book";
    default:
      return kUnnamed;
  }
}

int Slots() {
  static const int slots = verbosity > 0 ? Hash("rows", 4) : std::max<int>(kRows, 1);
  return slots;
}

}  // namespace

const char kUnnamed[] = "unnamed";
int verbosity = 0;
int Shelf::made_ = 0;

void Fail(const char* test, int line) {
  std::fprintf(stderr, "%s%d: %s\n", kPrefix.c_str(), line, test);
  std::abort();
}

Order::~Order() = default;

const Order* BySize() {
  static Lasting<SizeOrder> order;
  return order.get();
}

class Shelf::Row {
 public:
  explicit Row(Shelf* owner) : owner_(owner), cells_(new char[Slots()]) {}
  ~Row() { delete[] cells_; }

 private:
  Shelf* const owner_;
  char* cells_;
};

Shelf::Shelf(const Options& options) : options_(options), room_(Room()), top_(new Row(this)), spare_(nullptr) {
  made_++;
  Add(Label("first", 5));
}

Shelf::~Shelf() { delete spare_; }

int Shelf::Room() const { return options_.sorted ? options_.width : kMostItems; }

Shelf& Shelf::Shared() {
  static Shelf shared{Options()};
  return shared;
}

bool Shelf::Add(const Label& label) {
  std::lock_guard<std::mutex> lock(mutex_);
  if (spare_ == nullptr) spare_ = new Row(this);
  if (spare_ == nullptr || labels_.size() >= (size_t)room_) return false;
  for (const auto& known : labels_)
    if (BySize()->Compare(known, label) == 0 && known[0] == label[0]) return false;
  labels_.push_back(label);
  return true;
}

bool Shelf::Add(const std::string& title, Kind kind) {
  SHELF_CHECK(!title.empty());
  std::string SHELF_JOIN(full, _title)(title);
  full_title.append(NameOf(kind));
  char* last = const_cast<char*>(title.c_str());
  return Add(full_title) && *last != '\0';
}

void Shelf::Work(Shelf* shelf) {
  std::unique_lock<std::mutex> lock(shelf->mutex_);
  std::sort(shelf->labels_.begin(), shelf->labels_.end(),
            [](const Label& left, const Label& right) { return BySize()->Compare(left, right) < 0; });
  shelf->counts_["tidied"] += 1;
  shelf->busy_.store(false);
}

void Shelf::Tidy() {
  if (busy_.exchange(true)) return;
  std::thread worker(&Shelf::Work, this);
  worker.join();
}

}  // namespace shelf
