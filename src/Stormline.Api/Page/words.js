// Numbers and statuses as the reports write them.

const missing = "–";
const format = options => new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options }).format;
const whole = format({ maximumFractionDigits: 0 });
const small = format({ maximumSignificantDigits: 4 });
const share = format({ style: "percent", maximumFractionDigits: 2 });

export const short = format({ notation: "compact", maximumSignificantDigits: 5 });

export const number = value => value === null ? missing : Math.abs(value) >= 1000 ? whole(value) : small(value);

export const percent = value => value === null ? missing : value > 1e-9 && value < 1e-4 ? "under 0.01%" : share(value);

export const time = text => new Date(text).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** What a kind's objective counts. */
export const unitOf = kind => ({
  design: "dollars a year",
  preparedness: "dollars, staging and loss",
  impact: "customer-minutes a storm",
  pickup: "value of the energy served",
  islanding: "expected weighted kW",
  restoration: "resilience",
  sweep: "of its best member",
})[kind] ?? "of the best plan";

export const isFinished = study => study.status !== "queued" && study.status !== "running";

/** What an unfinished study is doing or waiting for. */
export function activity(study) {
  if (isFinished(study)) return "";
  if (study.status === "running" || study.stage === "cancelling") return study.stage ?? "";
  if (study.nightly) return "starts with the nightly sweeps";
  return study.startAt ? `starts ${time(study.startAt)}` : "waiting for its turn";
}
