export const wordSet = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

export const TYPE_KEYWORDS = wordSet(`
  auto bool char char8_t char16_t char32_t double float int long short signed unsigned void wchar_t`);

export const SIZE_KEYWORDS = wordSet("unsigned signed long short");

/** The name of every `operator T`. */
export const CONVERSION_FUNCTION = "operator cast";

export const SIZED_TYPES = wordSet(`
  size_t ssize_t ptrdiff_t intptr_t uintptr_t int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t`);

export const CLASS_KEYS = wordSet("class struct union enum");

export const ACCESSES = ["public", "protected", "private"] as const;
export const ACCESS_KEYWORDS: ReadonlySet<string> = new Set(ACCESSES);

export const NAMED_CASTS = ["static_cast", "const_cast", "reinterpret_cast", "dynamic_cast"] as const;

export const SPECIFIER_KEYWORDS = wordSet(`
  consteval constexpr constinit explicit extern friend inline mutable static thread_local typedef virtual`);

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...TYPE_KEYWORDS,
  ...CLASS_KEYS,
  ...SPECIFIER_KEYWORDS,
  ...wordSet(`
    alignof break case catch co_await co_return co_yield concept const continue decltype default delete do else false
    for goto if namespace new noexcept nullptr operator private protected public requires return sizeof static_assert
    switch template this throw true try typeid typename using volatile while`),
]);
