import { testRule } from "../../support/rule-suite.js";

testRule("leaked-new", {
  reports: {
    "objects, arrays and numbers": `
      // proof: run
      struct Shape { virtual ~Shape() {} virtual int area() const = 0; };
      struct Square : Shape { Square(int side) : side(side) {} int area() const override { return this->side * side; } int side; };
      int main() { for (int round = 0; round < 2; ++round) {
        const Shape* shape = new Square(2); // expect
        auto cells = new int[4](); // expect
        int *count = new int(0); // expect
        if (!count) return 1;
        cells[1] = shape->area();
        ++*count;
        if (cells[1] + *count != 5) return 1;
      } }`,
    "a pointer that is assigned later": `
      // fix: none
      int f() {
        std::vector<int>* list = nullptr;
        list = new std::vector<int>(); // expect
        list->push_back(1);
        return list->size();
      }`,
    "an operator new that only counts, one for arrays, and one of another program": `
      // fix: none
      //--- main.cpp
      int made;
      void* operator new(size_t size) { ++made; return malloc(size); }
      void operator delete(void* block) noexcept { free(block); }
      int main() { for (;;) { int* p; p = new int(0); if (*p) return 1; } } // expect
      //--- pooled.cpp
      void* operator new(size_t size) { return pool_take(size); }
      int main() {}
      //--- arrays.cpp
      void* operator new[](size_t size) { return pool_take(size); }
      void* operator new(size_t size, int pool) { return pool_take(size); }`,
  },
  latent: {
    "a function that nothing calls": `
      int unused() {
        int* count = new int(0); // expect
        return *count;
      }
      int main() {}`,
    "one allocation in main": `
      int main() {
        int* cells = new int[4](); // expect
        return cells[1];
      }`,
  },
  accepts: {
    "pointers that go somewhere": `
      struct A { int n; char text[4]; };
      A* kept;
      void a() { A* p = new A; p->n = 1; delete p; }
      void b() { A* p = new A; p->n = 1; kept = p; }
      void c() { A* p = new A; adopt(p); }
      A& d() { A* p = new A; return *p; }
      int* e() { A* p = new A; return &p->n; }
      char* f() { A* p = new A; return p->text; }
      void g() { A* p = new A; adopt(*p); }
      void h() { A* p = new A; later([=] { p->n = 1; }); }
      void i() { A* p; kept = p = new A; p->n = 1; }
      void j() { using Owner = std::unique_ptr<A>; Owner p(new A); p->n = 1; }
      void k(void* at) { static A* p = new A; A* q = new (at) A; p->n = q->n; }`,
    "objects that may find an owner": `
      struct Node { Node(Node* parent) { parent->child = this; } Node* child; int n; };
      struct Job { void run() { delete this; } };
      struct Dialog : QDialog { int n; };
      void f(Node* root, QWidget* window) {
        Node* node = new Node(root);
        auto* label = new QLabel(window);
        Job* job = new Job;
        Dialog* dialog = new Dialog;
        node->n = dialog->n;
        label->show();
        job->run();
      }`,
    "a program whose operator new is a collector's": `
      //--- heap.cpp
      #if HAVE_COLLECTOR
      void* operator new(std::size_t size) { return GC_malloc(size); }
      #endif
      //--- main.cpp
      int main() { int* one = new int(0); int* many = new int[2](); return *one + many[0]; }`,
    "a class with its own operator new for arrays": `
      struct Cell { static void* operator new[](size_t size) { return pool_take(size); } int n; };
      int f() { Cell* cells = new Cell[2]; return cells[0].n; }`,
    "an operator new that keeps a list of what malloc gave": `
      void* blocks[64]; int count;
      void* operator new(size_t size) { return blocks[count++] = malloc(size); }
      void operator delete(void* block) noexcept { free(block); }
      int main() { int* p = new int(0); return *p; }`,
  },
});
