// The report of an optimisation.
const withUnit = (value, unit) => value === null ? "" : unit === "K" ? `${figure(toMill.temperature(value))} °C` : `${figure(value)} ${unit ?? ""}`.trim();

function optimumVerdict(s) {
    const best = `${s.minimise ? "least" : "greatest"} ${s.minimise ?? s.maximise}`, value = withUnit(s.objective, s.objective_unit), written = s.as_written;
    const before = typeof written?.objective === "number"
        ? ` As the case was written it is ${withUnit(written.objective, s.objective_unit)}${written.feasible ? "" : ", beyond the limits"}.` : "";
    return s.feasible ? `The ${best} that ${s.trials} trials found within the limits is ${value}.${before}`
                      : `None of ${s.trials} trials kept within the limits. The nearest has ${s.minimise ?? s.maximise} ${value}.`;
}

function showParameters(s) {
    table(section("Parameters"), ["parameter", "best", "as written", "lower bound", "upper bound", ""],
          Object.entries(s.parameters).map(([path, value], k) => [
              path, ...[value, s.as_written?.parameters[path] ?? null, ...data.bounds[k]].map(number => number === null ? "" : `${figure(number)} ${s.parameter_units[path] ?? ""}`),
              s.on_bounds[path] ? `on its ${s.on_bounds[path]} bound` : ""]));
}

function showLimits(s) {
    const limits = Object.entries(s.limits), isNear = (value, bound) => bound !== null && Math.abs(value - bound) < 0.005 * Math.abs(bound);
    const state = ({ met, value, min, max }) => !met ? "not met" : isNear(value, min) || isNear(value, max) ? "at its limit" : "within";
    const body = table(section("Limits"), ["result", "value", "least", "most", ""],
                       limits.map(([path, limit]) => [path, ...[limit.value, limit.min, limit.max].map(value => withUnit(value, limit.unit)), state(limit)]));
    limits.forEach(([, limit], k) => body.rows[k].className = limit.met ? "" : "bad");
}

function showTrials(s) {
    const dots = (label, feasible, colour) => ({ label, borderColor: colour, backgroundColor: feasible ? colour : "#fff",
        data: data.trials.flatMap((trial, k) => trial.feasible === feasible && trial.objective !== null ? [{ x: k + 1, y: trial.objective }] : []) });
    const parent = section("The search"), lost = data.trials.filter(trial => trial.objective === null).length;
    chart(parent, [dots("within the limits", true, palette[0]), dots("beyond them", false, palette[1])], "trial", `${s.minimise ?? s.maximise}${s.objective_unit ? ` (${s.objective_unit})` : ""}`);
    if (lost > 0) add(parent, "p", `${lost} trials failed or snapped, and are not shown.`, "hint");
}

function showOptimisation() {
    const s = data.summary, top = section("Verdict");
    add(top, "p", optimumVerdict(s), "headline");
    if (s.results.passes) showPasses(top, s.results);
    checklist(top, [], s.warnings);
    showParameters(s);
    if (Object.keys(s.limits).length > 0) showLimits(s);
    showTrials(s);
}
