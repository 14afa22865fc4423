import { X509Certificate } from "node:crypto";
import { unescape } from "node:querystring";
import { GatewayError } from "../errors/gateway-error.js";

export interface ConnectionSettings {
  /** The URL names one server, or several coordinators of one cluster with commas between them. */
  readonly url: string;
  readonly database?: string;
  readonly user?: string;
  readonly password?: string;
  /** These PEM certificates are trusted in place of the public authorities. */
  readonly ca?: string;
}

/** An address says where one server is, and how to log in to it. */
export interface Address {
  /** The URL has no credentials, so it can be shown. */
  readonly url: string;
  readonly authorization: string;
  readonly ca?: string;
}

const badSetting = (message: string): GatewayError => new GatewayError("BAD_USER_INPUT", message);

function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !(url.host + url.pathname).includes(",")) return url;
  // The text is not repeated, as it may hold a password.
  throw badSetting("The database's URL must look like http://127.0.0.1:8529, with commas between several.");
}

/** Node takes any text as an authority, and then only says that it trusts no server. */
function checkAuthority(ca: string, urls: readonly URL[]): void {
  try {
    new X509Certificate(ca);
  } catch {
    throw badSetting("The database's CA must be a certificate in PEM form (-----BEGIN CERTIFICATE-----).");
  }
  if (urls.some(({ protocol }) => protocol !== "https:"))
    throw badSetting("A CA is given for the database, so its URL must begin with https://.");
}

export function readAddresses({ ca, ...settings }: ConnectionSettings): { user: string; addresses: Address[] } {
  // Any other comma may be part of a password.
  const urls = settings.url.split(/,(?=\s*https?:\/\/)/i).map((text) => parseUrl(text.trim()));
  if (ca !== undefined) checkAuthority(ca, urls);
  const login = urls.find(({ username, password }) => username || password);
  const user = settings.user ?? (unescape(login?.username ?? "") || "root");
  const password = settings.password ?? unescape(login?.password ?? "");
  // The driver's own `auth` mangles passwords that are not ASCII.
  const authorization = `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;
  const shown = new Set(urls.map(({ origin, pathname }) => origin + pathname.replace(/\/$/, "")));
  return { user, addresses: [...shown].map((url) => ({ url, authorization, ca })) };
}
