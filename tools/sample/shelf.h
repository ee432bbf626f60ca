#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "config.h"

namespace shelf {

[[noreturn]] void Fail(const char* test, int line);

enum class Kind { kBook, kMap };
enum Limits { kRows = 4, kColumns = kRows * 2 };
typedef void (*Visitor)(void* context, const std::string& title);
using Counts = std::map<std::string, int>;

extern const char kUnnamed[];
extern int verbosity;

class Label {
 public:
  Label() : text_(""), size_(0) {}
  Label(const char* text, size_t size = 0) : text_(text), size_(size) {}
  Label(const std::string& text) : text_(text.data()), size_(text.size()) {}
  Label(const Label&) = default;
  Label& operator=(const Label&) = default;

  size_t size() const { return size_; }
  char operator[](size_t index) const { return text_[index]; }
  bool operator==(const Label& other) const { return size_ == other.size_ && text_ == other.text_; }

 private:
  const char* text_;
  size_t size_;
};

class SHELF_API Order {
 public:
  virtual ~Order();
  virtual int Compare(const Label& left, const Label& right) const = 0;
};

const Order* BySize();

template <typename Value>
class Lasting {
 public:
  template <typename... Arguments>
  explicit Lasting(Arguments&&... arguments) {
    new (&storage_) Value(std::forward<Arguments>(arguments)...);
  }
  Lasting(const Lasting&) = delete;
  Value* get() { return reinterpret_cast<Value*>(&storage_); }

 private:
  alignas(Value) char storage_[sizeof(Value)];
};

class Shelf {
 public:
  struct Options {
    bool sorted = true;
    int width = 30;
  };
  class Row;
  static const int kMostItems = 100;

  explicit Shelf(const Options& options);
  ~Shelf();
  static Shelf& Shared();
  bool Add(const Label& label);
  bool Add(const std::string& title, Kind kind);
  void Tidy();

 private:
  friend class Row;
  int Room() const;
  static void Work(Shelf* shelf);

  static int made_;
  const Options options_;
  const int room_;
  std::mutex mutex_;
  std::atomic<bool> busy_{false};
  Counts counts_ GUARDED_BY(mutex_);
  std::vector<Label> labels_;
  std::unique_ptr<Row> top_;
  Row* spare_;
};

}  // namespace shelf
