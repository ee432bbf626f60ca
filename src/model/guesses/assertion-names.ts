/** A project's own assertion may only log and go on. Then nothing but the macro's name says that its branch is a failure. */
export const mayBeAssertionMacro = (name: string): boolean => /assert/i.test(name);
