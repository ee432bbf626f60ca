import { testRule } from "../../support/rule-suite.js";

testRule("init-priority", {
  reports: {
    "each extension": `
      // fix: none
      #pragma init_seg(lib) // expect
      #define EARLY __attribute__((init_priority(101)))
      struct Log { Log(); };
      Log first EARLY; // expect
      [[gnu::init_priority(200)]] Log second; // expect
      __attribute__((constructor)) static void setUp() {} // expect
      [[gnu::constructor(300)]] void prepare() {} // expect`,
  },
  accepts: {
    "other attributes and pragmas": `
      #pragma pack(1)
      __attribute__((unused)) static int constructor;
      [[deprecated("use the constructor")]] void make();
      __attribute__((destructor)) static void tearDown() {}`,
  },
});
