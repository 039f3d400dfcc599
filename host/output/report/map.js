// The filled map of a sweep over two values.
const MAP_PIXELS = 240;
const NO_RESULT = "#b6bcc4";

// Returns a function of a place, which gives the jobs around it with their weights. A full grid is
// interpolated bilinearly, and scattered jobs by the inverse of a power of their distance.
function weigherOf(places) {
    const lines = [0, 1].map(i => [...new Set(places.map(place => place[i]))].sort((a, b) => a - b));
    const jobAt = new Map(places.map((place, job) => [place.join(), job]));
    const bracket = (line, x) => {
        const next = line.findIndex(value => value > x), k = Math.max(Math.min(next < 0 ? line.length : next, line.length - 1) - 1, 0);
        const share = (x - line[k]) / (line[k + 1] - line[k]);
        return [[line[k], 1 - share], [line[k + 1], share]];
    };
    if (jobAt.size === lines[0].length * lines[1].length)
        return (x, y) => bracket(lines[0], x).flatMap(([u, a]) => bracket(lines[1], y).map(([v, b]) => [jobAt.get([u, v].join()), a * b]));
    const spans = lines.map(line => line[line.length - 1] - line[0]);
    return (x, y) => places.map(([u, v], job) => [job, 1 / (((x - u) / spans[0]) ** 2 + ((y - v) / spans[1]) ** 2 + 1e-6) ** 2]);
}

// Null where the jobs that have no value outweigh the rest.
function interpolate(weights, values) {
    let sum = 0, known = 0, unknown = 0;
    for (const [job, weight] of weights)
        if (typeof values[job] === "number") [sum, known] = [sum + weight * values[job], known + weight];
        else unknown += weight;
    return known > unknown ? sum / known : null;
}

// A damage ratio has a fixed scale, on which only a wire that bursts is red.
function scaleOf(name, values) {
    const known = values.filter(value => typeof value === "number"), low = Math.min(...known), high = Math.max(...known);
    if (name !== "damage_ratio") return { low, high, colourOf: value => colourAt((value - low) / (high - low)) };
    return { low: 0, high: 2, colourOf: value => colourAt(value < 1 ? 0.1 + 0.52 * value : 0.6 + 0.2 * value) };
}

function fillMap(weigh, box, values, ratios, scale) {
    const canvas = Object.assign(document.createElement("canvas"), { width: MAP_PIXELS, height: MAP_PIXELS }), pen = canvas.getContext("2d");
    const at = (i, k) => box.low[i] + (k + 0.5) / MAP_PIXELS * (box.high[i] - box.low[i]), burst = [], above = [];
    for (let row = 0; row < MAP_PIXELS; row++) {
        for (let column = 0, before = null; column < MAP_PIXELS; column++) {
            const weights = weigh(at(0, column), at(1, MAP_PIXELS - 1 - row)), value = interpolate(weights, values), ratio = interpolate(weights, ratios);
            pen.fillStyle = value === null ? NO_RESULT : scale.colourOf(value);
            pen.fillRect(column, row, 1, 1);
            if ([before, above[column] ?? null].some(other => other !== null && ratio !== null && other >= 1 !== ratio >= 1)) burst.push([column, row]);
            before = above[column] = ratio;
        }
    }
    return { canvas, burst };
}

function paintMap({ ctx, chartArea: area }, { canvas, burst }) {
    ctx.drawImage(canvas, area.left, area.top, area.width, area.height);
    ctx.fillStyle = "#000";
    for (const [column, row] of burst)
        ctx.fillRect(area.left + area.width * column / MAP_PIXELS - 2, area.top + area.height * row / MAP_PIXELS - 1.5, 4, 3);
}

function showMap(jobs, results) {
    const places = jobs.map(job => job.values.map(parseFloat));
    const box = { low: [0, 1].map(i => Math.min(...places.map(place => place[i]))), high: [0, 1].map(i => Math.max(...places.map(place => place[i]))) };
    if (!places.flat().every(isFinite) || box.low.some((low, i) => low === box.high[i])) return;
    const parent = section("Map"), controls = add(parent, "div", undefined, "controls"), weigh = weigherOf(places);
    const valuesOf = name => jobs.map(job => job.status === "done" && !job.snapped ? job[name] : null);
    const dots = { data: places.map(([x, y]) => ({ x, y })), pointRadius: 4, clip: false, borderColor: "#1d2329", backgroundColor: "#fff",
                   pointStyle: jobs.map(job => job.snapped || job.status !== "done" ? "crossRot" : "circle") };
    const axis = i => ({ title: { display: true, text: data.paths[i] }, min: box.low[i], max: box.high[i], grid: { display: false } });
    const label = item => `job ${jobs[item.dataIndex].number}: ${figure(valuesOf(select.value)[item.dataIndex] ?? "no result")}`;
    let filling = null;
    const frame = add(parent, "div", undefined, "chart");
    frame.style.height = "480px";
    const map = new Chart(add(frame, "canvas"), {
        type: "scatter", data: { datasets: [dots] }, plugins: [{ id: "fill", beforeDatasetsDraw: chart => filling && paintMap(chart, filling) }],
        options: { animation: false, maintainAspectRatio: false, layout: { padding: 8 }, scales: { x: axis(0), y: axis(1) },
                   plugins: { legend: { display: false }, tooltip: { callbacks: { label } } } },
    });
    const bar = Object.assign(add(parent, "canvas", undefined, "still"), { width: 1900, height: 100 }), hint = add(parent, "p", "", "hint");
    const paint = () => {
        const values = valuesOf(select.value), scale = scaleOf(select.value, values);
        filling = fillMap(weigh, box, values, valuesOf("damage_ratio"), scale);
        drawColourBar(bar.getContext("2d"), bar.width, bar.height, scale.low, scale.high, resultTitle(select.value), scale.colourOf);
        hint.textContent = "Each dot is a job, and the colours between them are interpolated." +
            (filling.burst.length ? " The black line is where the damage ratio is 1; beyond it the wire bursts." : "") +
            (values.includes(null) ? " Grey has no result; at a cross the wire snapped or the job failed." : "");
        map.update();
    };
    const select = selector(controls, "Colour", results, paint);
    paint();
}
