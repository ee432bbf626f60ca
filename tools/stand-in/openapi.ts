import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Ajv, type ValidateFunction } from "ajv";
import type { RecordedRequest } from "./faults.js";

interface Operation {
  requestBody?: { content: { "application/json"?: { schema: object } } };
}

interface Description {
  paths: Record<string, Record<string, Operation | undefined> | undefined>;
}

// The package's entry point would load every edition of the description, which is hundreds of megabytes.
const DESCRIPTION = createRequire(import.meta.url).resolve("@octokit/openapi/generated/api.github.com.json");

const ajv = new Ajv({ strict: false, validateFormats: false, allErrors: true });
const validators = new Map<string, ValidateFunction>();
let description: Description | undefined;

function faultOf({ route, body }: RecordedRequest): string | undefined {
  description ??= JSON.parse(readFileSync(DESCRIPTION, "utf8")) as Description;
  const [method = "", path = ""] = route.replace("{+", "{").split(" ");
  const operation = description.paths[path]?.[method.toLowerCase()];
  if (!operation) return "no such operation";
  const schema = operation.requestBody?.content["application/json"]?.schema;
  if (!schema) return body === undefined ? undefined : "takes no body";
  const validate = validators.get(route) ?? ajv.compile(schema);
  validators.set(route, validate);
  return validate(body) ? undefined : ajv.errorsText(validate.errors);
}

/** The requests that GitHub's own OpenAPI description does not allow. GraphQL and downloads are outside it. */
export function openApiViolations(requests: readonly RecordedRequest[]): string[] {
  return requests
    .filter(({ route }) => !/ \/(graphql|_codeload)/.test(route))
    .flatMap((request) => {
      const fault = faultOf(request);
      return fault === undefined ? [] : [`${request.method} ${request.path}: ${fault}`];
    });
}
