/** A `main` that evaluates an expression on two threads at once. */
export const onTwoThreads = (expression: string) => `
      #include <thread>
      int main() { auto use = [] { (void)(${expression}); }; std::thread a(use), b(use); a.join(); b.join(); }`;
