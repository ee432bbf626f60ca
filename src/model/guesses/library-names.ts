/** What a name means that the repository does not declare. */

/** We do not read the standard headers, so a bare `string` most likely came in by `using namespace std`. */
export const inNamespaceStd = (name: string): string => `std::${name}`;

/** Containers of other libraries follow the standard's in calling the type of their size so. */
export const mayBeSizeType = (name: string): boolean => name.endsWith("::size_type");
