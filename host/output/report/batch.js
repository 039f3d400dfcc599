// The reports of a sweep and of a calibration.
const RESULTS = ["damage_ratio", "drawing_force", "axis_damage", "fracture_displacement", "peak_force", "max_damage", "max_plastic_strain"];

function showTable(jobs, results) {
    const table = add(section("Jobs"), "table"), head = add(add(table, "thead"), "tr"), body = add(table, "tbody");
    const rows = jobs.map(job => [job.number, ...job.values, job.status, ...results.map(name => job[name])]);
    const fill = () => {
        body.replaceChildren();
        rows.forEach(row => { const tr = add(body, "tr"); row.forEach(cell => add(tr, "td", figure(cell, 5))); });
    };
    ["job", ...data.paths, "status", ...results].forEach((name, k) => {
        let order = -1;
        add(head, "th", name).onclick = () => {
            order = -order;
            rows.sort((a, b) => order * (parseFloat(a[k]) - parseFloat(b[k]) || String(a[k]).localeCompare(b[k])));
            fill();
        };
    });
    fill();
}

// A wire that bursts or snaps, or a job that failed, is a cross.
function showMap(jobs, results) {
    const parent = section("Map"), controls = add(parent, "div", undefined, "controls");
    const unsafe = job => job.snapped || job.damage_ratio >= 1 || job.status !== "done";
    const dots = { data: jobs.map(job => ({ x: parseFloat(job.values[0]), y: parseFloat(job.values[1]) })), pointRadius: 11, pointHoverRadius: 13, borderWidth: 4, clip: false,
                   pointStyle: jobs.map(job => unsafe(job) ? "crossRot" : "circle") };
    const tooltip = { callbacks: { label: item => `job ${jobs[item.dataIndex].number}: ${figure(jobs[item.dataIndex][select.value])}` } };
    const map = chart(parent, [dots], data.paths[0], data.paths[1], { tooltip }, "8%"), hint = add(parent, "p", "", "hint");
    const paint = () => {
        const values = jobs.map(job => job[select.value]), known = values.filter(value => typeof value === "number");
        const low = Math.min(...known), high = Math.max(...known);
        dots.backgroundColor = dots.borderColor = values.map(value => typeof value === "number" ? colourAt((value - low) / (high - low)) : "#888");
        hint.textContent = `Blue is ${figure(low, 3)} and red ${figure(high, 3)}. A cross is a wire that bursts or snaps, or a job that failed.`;
        map.update();
    };
    const select = selector(controls, "Colour", results, paint);
    paint();
}

function showSweep() {
    const jobs = data.jobs, results = RESULTS.filter(name => jobs.some(job => job[name])), top = section("Verdict");
    const failed = jobs.filter(job => job.status !== "done"), warned = jobs.filter(job => job.warning);
    add(top, "p", `${jobs.length} of ${data.job_count} jobs are shown, and ${failed.length || "none"} of them failed.`, "headline");
    checklist(top, [], [...failed.map(job => `job ${job.number}: ${job.reason}`), ...warned.map(job => `job ${job.number}: ${job.warning}`)].slice(0, 8));
    if (data.paths.length === 2 && results.length > 0 && jobs.every(job => job.values.every(value => isFinite(parseFloat(value))))) showMap(jobs, results);
    const traced = jobs.filter(job => job.force);
    chart(section("Force"), traced.map((job, k) => line(job.values.join(", "), job.displacement, job.force, colourAt(k / (traced.length - 1)))), `displacement (${units.length})`, "force (N)");
    showTable(jobs, results);
}

function showCalibration() {
    const s = data.summary, top = section("Verdict");
    add(top, "p", `The fit has an error of ${percent(s.objective)}, after ${s.trials} trials.`, "headline");
    checklist(top, Object.entries(s.parameters).map(([name, value]) => `${name} = ${figure(value, 5)} ${s.parameter_units[name] ?? ""}`), s.warnings);
    const datasets = s.curves.flatMap(({ curve }) => {
        const rows = data.fit.filter(row => row[0] === curve), column = k => rows.map(row => row[k]), colour = palette[(curve - 1) % 8];
        return [{ label: `measured ${curve}`, data: points(column(1), column(2)), borderColor: colour, backgroundColor: "#fff" }, line(`fitted ${curve}`, column(1), column(3), colour)];
    });
    chart(section("The fit over the data"), datasets, `displacement (${units.length})`, "force (N)");
}
