export interface RecordedRequest {
  method: string;
  /** Under /api/v3, with the query. */
  path: string;
  /** The pattern that it matched, or "". */
  route: string;
  body: unknown;
  /** 0 while there is no answer. */
  status: number;
  /** Why the stand-in refused it. */
  message?: string;
  /** The failure was asked for by the test. */
  injected?: boolean;
}

export type Fault =
  /** With `applied`, the request takes effect and only its answer is lost. */
  | { status: number; message?: string; headers?: Record<string, string>; applied?: boolean }
  /** `cut` sends half of the body, `drop` closes the connection at once, and `hang` never answers. */
  | "cut"
  | "drop"
  | "hang";

/** It may take its time, or act before the request is handled: to push in the middle of a review, say. */
export type FaultRule = (request: RecordedRequest) => Fault | undefined | Promise<Fault | undefined>;

export class Faults {
  #rules: FaultRule[] = [];

  add(rule: FaultRule): void {
    this.#rules.push(rule);
  }

  /** Fails the next requests for a route, named by its pattern. */
  fail(route: string | RegExp, fault: Fault, times = 1): void {
    let left = times;
    this.add((request) => {
      const matches = typeof route === "string" ? route === request.route : route.test(request.route);
      return matches && left-- > 0 ? fault : undefined;
    });
  }

  clear(): void {
    this.#rules = [];
  }

  async faultFor(request: RecordedRequest): Promise<Fault | undefined> {
    for (const rule of this.#rules) {
      const fault = await rule(request);
      if (fault !== undefined) return fault;
    }
    return undefined;
  }
}
