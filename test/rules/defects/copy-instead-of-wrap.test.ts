import { testRule } from "../../support/rule-suite.js";

const SOURCE = `
      struct Source { virtual ~Source() {} virtual int sample() const { return 64; } };`;
const HALF = `${SOURCE}
      struct Half : Source {
        explicit Half(const Source& input) : input(&input) {}
        int sample() const override { return input->sample() / 2; }
        const Source* input;
      };`;

testRule("copy-instead-of-wrap", {
  reports: {
    "each way to make an object": `
      // proof: run${HALF}
      using Softer = Half;
      struct Chain {
        Chain(Source& source) : first(source), second(first) {} // expect
        Half first, second;
      };
      int main() {
        Source tone;
        Half half(tone);
        Half a(half); // expect
        Softer b{half}; // expect
        Source* c = new Half(half); // expect
        int sum = a.sample() + b.sample() + c->sample() + Chain(tone).second.sample();
        delete c;
        return sum - 64;
      }`,
    "a wrapper whose base keeps the reference": `${SOURCE}
      struct Filter : Source { Filter(Source& input) : input(input) {} Source& input; };
      struct Louder : Filter { using Filter::Filter; int sample() const override { return input.sample() + 1; } };
      int main() { Source tone; Louder once(tone); return Louder(once).sample() - 66; } // expect`,
    "a temporary": `
      // fix: none${HALF}
      int f(Source& tone) { return Half(Half(tone)).sample(); } // expect`,
    "a function that is only named like a copy": `
      // fix: none${HALF}
      int copyQuietly(Source& tone) { Half half(tone); return Half(Half(tone)).sample(); } // expect`,
  },
  accepts: {
    "casts, bases and plain copies": `${HALF}
      Source* clone(const Half& half) { return new Half(half); }
      void f(Half& half, Source& source) { Half a(static_cast<Source&>(half)), b(source), c = half; }`,
    "a declared copy constructor": `${SOURCE}
      struct Echo : Source { Echo(Source& s) : input(s) {} Echo(const Echo&) = default; Source& input; };
      void f(Echo& echo) { Echo again(echo); }`,
    "a conversion from the base": `${SOURCE}
      struct Named : Source { Named(const Source& s) : Source(s) {} };
      void f(Named& named) { Named again(named); }`,
    "an object that copies itself, and a function that only copies": `${HALF}
      struct Third : Source { Third(Source& in) : in(in) {} Source* another() { return new Third(*this); } Source& in; };
      Source* another(const Half* half) { return new Half(*half); }`,
    "a base with a specialization that names its own template": `
      template <class T, class = void> struct Trait { using type = void; };
      template <class T> struct Trait<T*, typename Trait<T>::type> { using type = void; };
      struct Derived : Trait<int*> {};`,
  },
});
