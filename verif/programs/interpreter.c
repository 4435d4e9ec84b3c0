// Parses and runs a small language: recursion, a heap of nodes, setjmp, varargs, function pointers,
// bit fields and packed structures.
#include <ctype.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct __attribute__((packed)) node {
  unsigned kind : 7;
  signed depth : 9;
  int64_t value;
  struct node* children[3];
};

static jmp_buf on_error;
static char message[64];
static const char* text;
static struct node* functions[26];

__attribute__((noreturn)) static void fail(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  longjmp(on_error, 1);
}

static struct node* make(char kind, int64_t value, struct node* a, struct node* b, struct node* c) {
  struct node* node = malloc(sizeof *node);
  *node = (struct node){kind, a == NULL ? -1 : a->depth - 1, value, {a, b, c}};
  return node;
}

static void discard(struct node* node) {
  for (int i = 0; node != NULL && i < 3; i++) discard(node->children[i]);
  free(node);
}

static int accept_one(char wanted) {
  text += strspn(text, " ");
  return *text == wanted ? *text++ : 0;
}

static struct node* parse(void);

static struct node* parse_atom(void) {
  if (accept_one('-')) return make('-', 0, make('#', 0, NULL, NULL, NULL), parse_atom(), NULL);
  if (accept_one('n')) return make('n', 0, NULL, NULL, NULL);
  if (isdigit(*text)) return make('#', strtoll(text, (char**)&text, 0), NULL, NULL, NULL);
  const char name = isupper(*text) ? *text++ : 0;
  if (!accept_one('(')) fail("no operand at '%.5s'", text);
  struct node* inner = parse();
  if (!accept_one(')')) fail("%c is missing", ')');
  return name != 0 ? make('(', name - 'A', inner, NULL, NULL) : inner;
}

static struct node* parse_level(const char* const* levels) {
  if (*levels == NULL) return parse_atom();
  struct node* left = parse_level(levels + 1);
  for (const char* sign = *levels; *sign != '\0';) {
    if (!accept_one(*sign++)) continue;
    left = make(sign[-1], 0, left, parse_level(levels + 1), NULL);
    sign = *levels;
  }
  return left;
}

static struct node* parse(void) {
  static const char* const levels[] = {"<", "^&", "+-", "*/%", NULL};
  struct node* test = parse_level(levels);
  if (!accept_one('?')) return test;
  struct node* if_so = parse();
  if (!accept_one(':')) fail("%c is missing", ':');
  return make('?', 0, test, if_so, parse());
}

static int64_t evaluate(const struct node* node, int64_t n) {
  if (node->kind == '#' || node->kind == 'n') return node->kind == 'n' ? n : node->value;
  const int64_t a = evaluate(node->children[0], n);
  if (node->kind == '?') return evaluate(node->children[a != 0 ? 1 : 2], n);
  if (node->kind == '(' && functions[node->value] == NULL)
    fail("%c is not defined", (int)('A' + node->value));
  if (node->kind == '(') return evaluate(functions[node->value], a);
  const int64_t b = evaluate(node->children[1], n);
  if (b == 0 && strchr("/%", node->kind) != NULL) fail("%lld divided by zero", (long long)a);
  switch (node->kind) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return (int64_t)((uint64_t)a * (uint64_t)b);
    case '/':
      return a / b;
    case '%':
      return a % b;
    case '^':
      return a ^ b;
    case '&':
      return a & b;
    default:
      return a < b;
  }
}

static void define(const char* line) {
  text = line + 2;
  functions[*line - 'A'] = parse();
  printf("%c is %d deep\n", *line, -functions[*line - 'A']->depth);
}

static void print(const char* line) {
  text = line;
  struct node* expression = parse();
  const long long value = evaluate(expression, 0);
  printf("%s = %lld = %#llx\n", line, value, (unsigned long long)value);
  discard(expression);
}

static void say_goodbye(void) { puts("done"); }

static void run(const char* line) {
  if (setjmp(on_error) != 0) return (void)printf("%s: %s\n", line, message);
  (line[1] == '=' ? define : print)(line);
}

int main(void) {
  static const char* const lines[] = {"F=n<2 ? n : F(n-1)+F(n-2)",
                                      "G=n ? n*G(n-1) : 1",
                                      "C=n<2 ? 0 : 1+C(n&1 ? 3*n+1 : n/2)",
                                      "F(9)",
                                      "G(25)",
                                      "C(27)",
                                      "-7/2*100 + -7%2",
                                      "0x7fffffff+1 ^ 0777",
                                      "5/(F(2)-1)",
                                      "(1+2",
                                      "Z(1)",
                                      "3*+"};
  atexit(say_goodbye);
  for (size_t i = 0; i < sizeof lines / sizeof *lines; i++) run(lines[i]);
  return 0;
}
