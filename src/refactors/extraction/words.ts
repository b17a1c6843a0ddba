import pluralize from "pluralize";

/** Verbs that say what is done to a thing, so that `normalizeRows` and `normalizedRows` both give `normalizeRow`. */
const VERBS = new Set(
  `adjust annotate build calculate check clean clone compile compute convert copy create decode decorate describe deserialize
  duplicate encode enrich escape evaluate expand extract fetch flatten format generate highlight hydrate import inline load localize
  mask measure merge migrate move normalise normalize parse patch prepare read redact render repair resize resolve restore rewrite
  sanitize scale score serialize simplify summarize translate update upload validate wrap`.split(/\s+/),
);

/** Words that fit anything, and so tell nothing. */
const VAGUE = new Set(
  `acc all arr array child children content cur current data el elem element entry filtered final found html id idx ignored index info item json key list mapped match
  matched matching new next obj object option out output payload prev promise raw res response rest result ret sorted str string task temp tmp val value`.split(
    /\s+/,
  ),
);

const QUALIFIERS = new Set(["all", "filtered", "final", "mapped", "new", "sorted", "temp"]);

export function wordsIn(text: string): string[] {
  return (text.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z][a-z\d]*/g) ?? []).map((word) => word.toLowerCase());
}

export function isVerb(word: string | undefined): word is string {
  return VERBS.has(word ?? "");
}

/** `update` for `updated`. */
export function verbOfParticiple(word = ""): string | undefined {
  const stems = [word.slice(0, -1), word.slice(0, -2), word.slice(0, -3), word.replace(/ied$/, "y")];
  return word.endsWith("ed") ? stems.find(isVerb) : undefined;
}

export function isVague(words: readonly string[]): boolean {
  return words.every((word) => word.length < 3 || VAGUE.has(word) || VAGUE.has(pluralize.singular(word)));
}

/** `allPlaylists` and `sortedPlaylists` hold playlists. */
export function withoutQualifiers(words: readonly string[]): readonly string[] {
  return words.filter((word, index) => index === words.length - 1 || !QUALIFIERS.has(word));
}
