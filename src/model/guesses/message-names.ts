/** To keep a message from repeating is no initialization. These tell a message where we cannot see the code called. */

/** Every framework has logging functions of its own. */
export const isNamedLikeMessage = (name: string): boolean => /print|puts|log|warn|flush|c_str/i.test(name);

/** A flag that is named for a message guards one, whatever the function that sends it is called. */
export const isNamedLikeMessageFlag = (name: string): boolean =>
  /warn|notice|reported|logged|printed|shown/i.test(name);
