import { ACCESSES, wordSet } from "../syntax/keywords.js";
import type { Span } from "../syntax/token.js";
import type { SyntaxNode } from "../syntax/filling.js";
import type { Initializer, Layout } from "./code.js";
import { asVariable, type Declaree, declareesOf, listsParameters } from "./read-declarators.js";
import { readInitializer } from "./read-expressions.js";
import type { Access, ClassFact, Declaration, TemplateHeads, TemplateParameter, VariableFact } from "./facts.js";
import { noNames, packMentions, readFunction, type NamesInCode, collectNames } from "./read-functions.js";
import { readName } from "./read-names.js";
import { childOfType, namedChildren, notesOf, placed, spanOf } from "./nodes.js";
import { Packer } from "./packing.js";
import {
  nameOfTypeDefinition,
  readSpecifiers,
  readTemplateParameter,
  readTemplateParameters,
  readTypeDescriptor,
  TYPE_DEFINITIONS,
} from "./read-types.js";
import { copyWith } from "../../core/collections.js";

/** What the syntax around a declaration says about it. */
export interface Surroundings {
  parent: number | undefined;
  /** Set directly inside a class. */
  access?: Access;
  localTo?: Span;
  templates?: TemplateHeads;
  templateParameters?: TemplateParameter[];
  templateStart?: number;
  /** `friend` and `extern "C"`, which stand outside the declaration's own node. */
  specifiers?: string[];
}

/** What a variable and a function have alike. */
type Entity = Omit<VariableFact, "kind" | "type" | keyof Layout>;

const DECLARATIONS = wordSet("declaration field_declaration function_definition type_definition");
const accessOf = (node: SyntaxNode): Access | undefined => ACCESSES.find((access) => access === node.first.text);

/** Collects the declarations of one file. */
export class DeclarationReader {
  readonly declarations: Declaration[] = [];
  readonly packer = new Packer();

  read(node: SyntaxNode, around: Surroundings): void {
    if (DECLARATIONS.has(node.type)) return this.readDeclaration(node, around);
    if (TYPE_DEFINITIONS.has(node.type)) return this.readTypeDefinition(node, around, true);
    const parts = namedChildren(node);
    const last = parts.at(-1);
    const common = { parent: around.parent, condition: node.first.condition };
    switch (node.type) {
      case "template_declaration": {
        const templates = [...(around.templates ?? []), readTemplateParameters(parts[0])];
        const templateParameters = namedChildren(parts[0]).map(readTemplateParameter);
        const templateStart = around.templateStart ?? node.first.start;
        return last && this.read(last, copyWith(around, { templates, templateParameters, templateStart }));
      }
      case "friend_declaration":
        return last && this.read(last, { ...around, specifiers: ["friend"] });
      case "linkage_specification":
        return last && this.read(last, { ...around, specifiers: ["extern", 'extern "C"'] });
      case "alias_declaration":
      case "namespace_alias_definition": {
        if (!last) return;
        const type =
          last.type === "type_descriptor" ? readTypeDescriptor(last) : { kind: "named" as const, name: readName(last) };
        const name = parts[0]?.first.text ?? "";
        const { templates, templateParameters } = around;
        this.declarations.push(placed(node, { kind: "alias", name, type, templates, templateParameters, ...common }));
        return;
      }
      case "using_declaration": {
        const directive = node.children[1]?.named === false;
        this.declarations.push(placed(node, { kind: "using", target: readName(last), directive, ...common }));
      }
    }
  }

  private readDeclaration(node: SyntaxNode, around: Surroundings): void {
    const specified = readSpecifiers(node.children);
    const declarees = declareesOf(node, specified);
    const { typeNode } = specified;
    if (typeNode && TYPE_DEFINITIONS.has(typeNode.type))
      this.readTypeDefinition(typeNode, around, declarees.length === 0);

    const { parent, access, templates, templateParameters, templateStart } = around;
    const specifiers = around.specifiers?.concat(specified.specifiers) ?? specified.specifiers;
    const notes = notesOf(node);
    const { condition } = node.first;
    for (const declaree of declarees) {
      const { name, args, qualifier } = readName(declaree.nameNode);
      const entity = { name, args, qualifier, parent, access, templates, templateStart, specifiers, notes, condition };
      if (node.type === "type_definition") {
        this.declarations.push(placed(node, { kind: "alias", name, type: declaree.type, parent, condition }));
        continue;
      }
      const found = noNames();
      if (declaree.functionNode) {
        const variable = access || specifiers.includes("extern") ? undefined : asVariable(declaree);
        if (variable) {
          const named = collectNames(declaree.functionNode.children, noNames());
          const fact = this.addVariable(variable.declaree, entity, named, variable.initializer);
          if (variable.initializer.args.some(({ kind }) => kind === "cast")) continue;
          fact.mayBeFunction = true;
        }
        // A deduction guide, `Box(T) -> Box<T>;`, declares no function. As one it would hide the class.
        if (!typeNode && childOfType(declaree.functionNode, "trailing_return_type")) continue;
        const { start, end, inMacro, nameSpan } = declaree.layout;
        const head = { kind: "function" as const, start, end, inMacro, nameSpan, templateParameters };
        this.declarations.push(Object.assign(head, entity, readFunction(declaree, this.packer, found)));
      } else {
        collectNames(declaree.tail, found);
        const initializer = readInitializer(declaree.tail);
        if (!listsParameters(initializer)) this.addVariable(declaree, entity, found, initializer);
      }
      for (const type of found.localTypes) this.readTypeDefinition(type, { parent, localTo: spanOf(node) }, false);
    }
  }

  private addVariable(
    { layout, type }: Declaree,
    entity: Entity,
    found: NamesInCode,
    value?: Initializer,
  ): VariableFact {
    const initializer = value && this.packer.pack("initializer", value);
    const mentions = value && packMentions(found, value.args, this.packer);
    const fact = Object.assign({ kind: "variable" as const, type, initializer, mentions }, entity, layout);
    this.declarations.push(fact);
    return fact;
  }

  /** `standsAlone` tells the declaration `class X;` from the mere use in `class X* p;`. */
  private readTypeDefinition(node: SyntaxNode, around: Surroundings, standsAlone: boolean): void {
    const body = childOfType(node, "field_declaration_list") ?? childOfType(node, "enumerator_list");
    if ((!body && !standsAlone) || around.specifiers?.includes("friend")) return;
    const { parent, localTo, templates } = around;
    const common = copyWith(nameOfTypeDefinition(node), { parent, localTo, condition: node.first.condition });
    const key = node.first.text;
    if (key === "enum") {
      const enumerators = namedChildren(body).map((enumerator) => enumerator.first.text);
      const scoped = node.children[1]?.named === false;
      this.declarations.push(placed(node, { kind: "enum", ...common, scoped, enumerators }));
      return;
    }
    let access: Access = key === "class" ? "private" : "public";
    const index = this.declarations.length;
    this.declarations.push(
      placed(node, {
        kind: "class",
        ...common,
        key,
        nameSpan: spanOf(node.children[1] === body ? node : (node.children[1] ?? node)),
        bodySpan: body && spanOf(body),
        bases: readBases(childOfType(node, "base_class_clause"), access),
        templates,
        templateParameters: around.templateParameters,
        templateStart: around.templateStart,
        final: childOfType(node, "virtual_specifier") && true,
        notes: notesOf(node),
      }),
    );
    for (const member of namedChildren(body)) {
      if (member.type === "access_specifier") access = accessOf(member) ?? access;
      else this.read(member, { parent: index, access });
    }
  }
}

function readBases(clause: SyntaxNode | undefined, defaultAccess: Access): ClassFact["bases"] {
  const bases: ClassFact["bases"] = [];
  let access = defaultAccess;
  let virtual: boolean | undefined;
  for (const part of clause?.children ?? []) {
    if (part.type === ",") [access, virtual] = [defaultAccess, undefined];
    else if (part.type === "virtual") virtual = true;
    else if (part.type === "access_specifier") access = accessOf(part) ?? access;
    else if (part.named) bases.push({ name: readName(part), access, virtual });
  }
  return bases;
}
