// The package is installed under an alias, so its own typings, which name it "tree-sitter", do not apply.
declare module "tree-sitter-runtime" {
  export interface TreeCursor {
    readonly nodeTypeId: number;
    readonly nodeType: string;
    readonly nodeIsNamed: boolean;
    gotoFirstChild(): boolean;
    gotoNextSibling(): boolean;
    gotoParent(): boolean;
  }

  export default class Parser {
    setLanguage(language: unknown): void;
    parse(
      text: string,
      oldTree?: undefined,
      options?: { bufferSize?: number },
    ): { rootNode: { hasError: boolean; walk(): TreeCursor } };
  }
}
