/**
 * What an author meant, where a mistake and a choice are the same code and only a name tells them apart. Each guess
 * can only remove a finding.
 */
import { hasAnyOf } from "./name-words.js";

/** `defaults()` and `empty()` offer a value to copy, with the same body as `instance()`. Only the latter promises one object. */
export const mayOfferValue = (accessor: string): boolean => !/instance|singleton|^(the|inst|self)$/i.test(accessor);

/** Where the class has no public constructor, a plain `get()` promises one object too. */
export const mayOfferConstant = (accessor: string): boolean => mayOfferValue(accessor) && !/^get$/i.test(accessor);

/** A last enumerator that counts the others is no value that a switch has to handle. */
export const mayCountEnumerators = hasAnyOf("count cnt num number max maximum last end size total");

/** A variable or a result that is called a copy is meant to be one. */
export const mayBeMeantAsCopy = hasAnyOf("clone cloned copy copied duplicate snapshot backup saved");

/** A random generator is seeded once and shared on purpose. To the language it is a class like any other. */
export const mayBeRandomGenerator = (type: string): boolean => /random|mt19937|minstd_rand/i.test(type);

/** A flag that limits a warning, a cache and a source of ids are meant to be shared by all objects. */
export const mayBeMeantAsShared = (variable: string): boolean =>
  /warn|once|logged|reported|registered|cache|instance|next_?id/i.test(variable);
