import { isAtLeast, type Standard } from "../../core/standard.js";
import { type Macro, parseMacro } from "./directive.js";

const each = (names: string, definition: string): string[] =>
  names
    .trim()
    .split(/\s+/)
    .map((name) => name + definition);

/** The default build is GCC on 64-bit Linux. */
const COMPILER = [
  "__GNUC__ 12",
  "__GNUC_MINOR__ 2",
  "ElfW(type) Elf64_##type",
  "__underlying_type(T) ::std::underlying_type_t<T>",
  '__FILE__ ""',
  "NULL nullptr",
  "__typeof__ decltype",
  "__thread thread_local",
  "offsetof(type, member) sizeof(type)",
  "va_arg(list, type) static_cast<type>(__builtin_va_arg(list))",
  "__try try",
  "__except(...) catch (...)",
  ...each(
    "__linux__ __unix__ __x86_64__ __LP64__ _REENTRANT __EXCEPTIONS __cpp_exceptions __GXX_RTTI __cpp_rtti",
    " 1",
  ),
  ...each("__inline __inline__ __forceinline", " inline"),
  ...each("__alignof __alignof__", " alignof"),
  ...each("__extension__ __restrict __restrict__ __cdecl __stdcall __fastcall __vectorcall __thiscall", ""),
  ...each("WINAPI APIENTRY CALLBACK NTAPI STDMETHODCALLTYPE JNIEXPORT JNICALL", ""),
  ...each("TEXT _T", "(text) text"),
  ...each("__host__ __device__ __global__", ""),
];

const GOOGLE_TEST = [
  "TEST(suite, name) void suite##_##name##_Test()",
  ...each(
    "TEST_F TEST_P TYPED_TEST TYPED_TEST_P",
    "(suite, name) struct suite##_##name##_Test : suite { void TestBody(); }; void suite##_##name##_Test::TestBody()",
  ),
  ...each(
    `EXPECT_THROW ASSERT_THROW EXPECT_ANY_THROW ASSERT_ANY_THROW EXPECT_NO_THROW ASSERT_NO_THROW EXPECT_DEATH ASSERT_DEATH
     EXPECT_DEATH_IF_SUPPORTED ASSERT_DEATH_IF_SUPPORTED EXPECT_DEBUG_DEATH ASSERT_DEBUG_DEATH EXPECT_EXIT ASSERT_EXIT
     EXPECT_NO_FATAL_FAILURE ASSERT_NO_FATAL_FAILURE EXPECT_FATAL_FAILURE EXPECT_NONFATAL_FAILURE`,
    "(statement, ...) ::testing::Run([&] { statement; })",
  ),
  "FRIEND_TEST(suite, name) friend struct suite##_##name##_Test",
];

const FLAG_TYPES = {
  bool: "bool",
  int32: "int",
  uint32: "unsigned",
  int64: "long",
  uint64: "unsigned long",
  double: "double",
  string: "::std::string",
};

const FLAGS = [
  ...Object.entries(FLAG_TYPES).flatMap(([suffix, type]) => [
    `DEFINE_${suffix}(name, value, help) ${type} FLAGS_##name = value;`,
    `DECLARE_${suffix}(name) extern ${type} FLAGS_##name;`,
  ]),
  "ABSL_FLAG(type, name, ...) constinit ::absl::Flag<type> FLAGS_##name;",
  "ABSL_DECLARE_FLAG(type, name) extern ::absl::Flag<type> FLAGS_##name;",
  "ABSL_CONST_INIT constinit",
];

/** Each goes through a second macro, so that its arguments are expanded first. */
const BOOST = [
  ...each("BOOST_PP_CAT BOOST_JOIN", "(left, right) BOOST_PP_CAT_I(left, right)"),
  "BOOST_PP_CAT_I(left, right) left##right",
  ...each("BOOST_PP_STRINGIZE BOOST_STRINGIZE", "(text) BOOST_PP_STRINGIZE_I(text)"),
  "BOOST_PP_STRINGIZE_I(text) #text",
];

const QT = [
  ...each("Q_OBJECT Q_GADGET", " private:"),
  ...each("Q_SLOTS Q_EMIT Q_INVOKABLE Q_SLOT Q_SIGNAL Q_NAMESPACE QT_BEGIN_NAMESPACE QT_END_NAMESPACE", ""),
  ...each("Q_DECL_EXPORT Q_DECL_IMPORT Q_DECL_OVERRIDE Q_DECL_NOEXCEPT", ""),
  ...each(
    `Q_PROPERTY Q_ENUM Q_ENUMS Q_ENUM_NS Q_FLAG Q_FLAGS Q_INTERFACES Q_CLASSINFO Q_DECLARE_METATYPE Q_DECLARE_TYPEINFO
     Q_DECLARE_OPERATORS_FOR_FLAGS Q_DECLARE_TR_FUNCTIONS Q_DECLARE_INTERFACE Q_PLUGIN_METADATA`,
    "(...)",
  ),
  ...each("SIGNAL SLOT", '(...) ""'),
  ...each("Q_FOREACH BOOST_FOREACH", "(variable, ...) for (variable : __VA_ARGS__)"),
  ...each("Q_DISABLE_COPY Q_DISABLE_COPY_MOVE", "(T) T(const T&) = delete; T& operator=(const T&) = delete;"),
  ...each("Q_GLOBAL_STATIC Q_GLOBAL_STATIC_WITH_ARGS", "(T, name, ...) static constinit QGlobalStatic<T> name;"),
  ...each("Q_ARG Q_RETURN_ARG", "(type, value) QArgument<type>(value)"),
  "Q_D(T) auto* const d = d_func()",
  "Q_Q(T) auto* const q = q_func()",
  "Q_SIGNALS public",
  "Q_FOREVER for (;;)",
  "Q_DECL_CONSTEXPR constexpr",
  "Q_CONSTINIT constinit",
  "Q_NULLPTR nullptr",
  "Q_UNUSED(value) (void)value;",
  "Q_DECLARE_FLAGS(Flags, Enum) typedef QFlags<Enum> Flags;",
  "QFETCH(type, name) type name = QTest::fetch<type>()",
  "QStringLiteral(text) QString(text)",
  "QByteArrayLiteral(text) QByteArray(text)",
];

const LANGUAGE_VERSION: Record<Standard, number> = {
  "c++98": 199711,
  "c++03": 199711,
  "c++11": 201103,
  "c++14": 201402,
  "c++17": 201703,
  "c++20": 202002,
  "c++23": 202302,
  "c++26": 202400,
};

const FEATURES: [Standard, string][] = [
  ["c++11", "__cpp_constexpr __cpp_rvalue_references __cpp_threadsafe_static_init __cpp_variadic_templates"],
  ["c++17", "__cpp_inline_variables __cpp_if_constexpr __cpp_deduction_guides"],
  ["c++20", "__cpp_constinit __cpp_consteval __cpp_concepts __cpp_impl_three_way_comparison"],
];

/** Macros of the compiler and of common libraries, reduced to what matters for lifetime and linkage. */
export function knownMacros(standard: Standard): Map<string, Macro> {
  const version = ` ${LANGUAGE_VERSION[standard]}L`;
  const features = FEATURES.filter(([since]) => isAtLeast(standard, since)).flatMap(([, names]) =>
    each(names, version),
  );
  const macros = [`__cplusplus${version}`, ...features, ...COMPILER, ...GOOGLE_TEST, ...FLAGS, ...BOOST, ...QT].flatMap(
    (definition) => parseMacro(definition) ?? [],
  );
  return new Map(macros.map((macro) => [macro.name, macro]));
}
