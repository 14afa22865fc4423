import { Command, Option } from "commander";
import { CACHE_MODES, type CacheProperties, ResultsCache } from "../../database/results-cache.js";
import { withConnection } from "../lifetime.js";
import { addDatabaseOptions, wholeNumber } from "../options.js";
import { table } from "../terminal.js";

type CacheOptions = Partial<CacheProperties> & { readonly clear?: boolean };

export function cacheCommand(): Command {
  return addDatabaseOptions(new Command("cache").description("show, set or clear a server's results cache"))
    .addOption(new Option("--mode <mode>", "demand caches only what options.cache asks for").choices(CACHE_MODES))
    .option("--max-results <number>", "the most entries for each database", wholeNumber(1))
    .option("--max-results-size <bytes>", "the most that they may take together", wholeNumber(1))
    .option("--max-entry-size <bytes>", "the most that one may take", wholeNumber(1))
    .option("--clear", "drop this database's entries")
    .action(({ mode, maxResults, maxResultsSize, maxEntrySize, clear }: CacheOptions, command: Command) =>
      withConnection(command, async (connection) => {
        const cache = await ResultsCache.of(connection);
        const changes = { mode, maxResults, maxResultsSize, maxEntrySize };
        if (Object.values(changes).some((value) => value !== undefined)) await cache.set(changes);
        if (clear) await cache.clear();
        for (const line of await describe(cache)) console.log(line);
      }),
    );
}

async function describe(cache: ResultsCache): Promise<string[]> {
  const [properties, entries] = await Promise.all([cache.properties(), cache.entries()]);
  const total = (figure: "size" | "hits"): number => entries.reduce((sum, entry) => sum + entry[figure], 0);
  return table([
    ["mode", properties.mode],
    ["entries", `${entries.length} of at most ${properties.maxResults}`],
    ["bytes", `${total("size")} of at most ${properties.maxResultsSize}, and ${properties.maxEntrySize} each`],
    ["hits", String(total("hits"))],
  ]);
}
