import type { Context } from "./context.js";
import { tell } from "./errors.js";
import type { Question } from "./questions.js";
import type { Found, Resolver } from "./resolver.js";
import type { Answer, Position, WatchOptions } from "./types.js";
import { Watcher } from "./watcher.js";

export function answerOf(
  context: Context,
  question: Question,
  position: Position,
  found: Found,
): Answer {
  const { cache, clock, stats } = context;
  const { entry } = found;
  stats[found.asked ? "misses" : "hits"]++;
  stats.pollingBytes += entry.pollBytes;
  return {
    features: question.featuresAt(entry, position),
    fromCache: !found.asked,
    position,
    scope:
      entry.place.radius === undefined
        ? entry.scope
        : { type: "Point", coordinates: [position.lon, position.lat] },
    revision: cache.version?.revision ?? 0,
    age: Math.max(0, Math.ceil(clock.now() - cache.vouchedAt)),
  };
}

/** Tells of the first answer, and then of each that has other features than the one before. */
export class WatchedQuery extends Watcher {
  #told: string | undefined;

  constructor(
    context: Context,
    resolver: Resolver,
    private readonly asked: Question,
    bound: number,
    options: WatchOptions,
    private readonly listener: (answer: Answer) => void,
  ) {
    super(context, resolver, asked, bound, options);
  }

  protected override refresh(): Promise<void> {
    const { position } = this.context.motion;
    return this.resolve(position, this.context.clock.now(), (found) => {
      this.pin(found);
      const answer = answerOf(this.context, this.asked, position, found);
      const features = JSON.stringify(
        answer.features.map(({ id, geometry, properties }) => [id, geometry, properties]),
      );
      if (features !== this.#told) {
        this.#told = features;
        tell(this.listener, answer);
      }
    });
  }
}
