// What a mill reads of a drawing. It is in mm, kN, MPa, kW and °C, whatever the case's units.
const inSi = data.units === "si";
const toMill = {
    length: value => inSi ? value * 1e3 : value, stress: value => inSi ? value / 1e6 : value, force: value => value / 1e3,
    power: value => value / (inSi ? 1e3 : 1e6), temperature: value => value - 273.15, percent: value => 100 * value, same: value => value,
};
// As [key, heading, conversion, significant digits].
const PASS_COLUMNS = [
    ["exit_diameter", "diameter (mm)", toMill.length, 4], ["reduction", "reduction (%)", toMill.percent, 3],
    ["half_angle", "half angle (°)", toMill.same, 3], ["delta", "Δ", toMill.same, 3], ["drawing_force", "force (kN)", toMill.force, 4],
    ["stress_ratio", "stress ratio", toMill.same, 2], ["die_pressure", "die pressure (MPa)", toMill.stress, 3],
    ["power", "power (kW)", toMill.power, 3], ["mean_temperature", "mean temp. (°C)", toMill.temperature, 3],
    ["surface_temperature", "surface temp. (°C)", toMill.temperature, 3],
    ["surface_residual_stress", "surface residual stress (MPa)", toMill.stress, 3],
    ["axis_damage", "axis damage", toMill.same, 3], ["damage_ratio", "damage ratio", toMill.same, 2],
];
// As [key, title, conversion].
const DIE_FIELDS = [
    ["plastic_strain", "plastic strain", toMill.same], ["damage", "damage", toMill.same], ["temperature", "temperature (°C)", toMill.temperature],
    ["stress_yy", "axial stress (MPa)", toMill.stress], ["mean_stress", "mean stress (MPa)", toMill.stress],
];
const PROFILES = [...DIE_FIELDS.slice(0, 2), ["temperature", "temperature at the exit (°C)", toMill.temperature],
                  ["residual_stress", "axial residual stress (MPa)", toMill.stress]];
const passColour = (k, count) => count > palette.length ? colourAt(k / (count - 1), 0.9) : palette[k];

function drawingVerdict(s) {
    const burst = s.passes.findIndex(pass => pass.damage_ratio >= 1), forces = s.passes.map(pass => pass.drawing_force).filter(Boolean);
    const pull = forces.length === 0 ? "" : ` The ${s.passes.length > 1 ? "largest " : ""}drawing force is ${force(Math.max(...forces))}.`;
    if (s.snapped) return `The wire snapped under the pull in pass ${s.passes.length}.`;
    if (s.first_failure_time !== null) return `The wire cracked, first at a radius of ${figure(s.first_failure_x, 3)} ${units.length}.${pull}`;
    if (burst >= 0) return `The wire bursts inside in pass ${burst + 1}, where the damage on its axis is ${figure(s.passes[burst].damage_ratio, 3)} of the critical.${pull}`;
    if (s.damage_ratio === null) return `No element of the wire failed, but it has no critical damage to be judged by.${indicator(s)}${pull}`;
    return `The wire came through whole, with ${figure(s.damage_ratio, 2)} of the critical damage on its axis.${indicator(s)}${pull}`;
}

function showPasses(parent, s) {
    const columns = PASS_COLUMNS.filter(([key]) => s.passes.some(pass => pass[key]));
    const cell = (value, convert, digits) => value === null ? "–" : figure(convert(value), digits);
    const body = table(parent, ["pass", ...columns.map(column => column[1])],
                       s.passes.map((pass, k) => [k + 1, ...columns.map(([key, , convert, digits]) => cell(pass[key], convert, digits))]));
    body.parentNode.className = "passes";
    s.passes.forEach((pass, k) => body.rows[k].className = !pass.steady || pass.damage_ratio >= 1 ? "bad" : "");
    add(parent, "p", "The stress ratio is the drawing stress over the drawn wire's flow stress; the wire snaps near 1. At a damage ratio of 1 it bursts inside.", "hint");
    parent.lastChild.style.marginBottom = "10px";
}

// A cell reaches half way to its neighbours, and the outer ones reach the axis and the skin.
function cellsOf(wire) {
    const columns = wire.columns, rows = wire.skin.length, clamp = (k, count) => Math.min(Math.max(k, 0), count - 1);
    const corner = (row, column) => {
        const around = [row - 1, row].flatMap(i => [column - 1, column].map(j => clamp(i, rows) * columns + clamp(j, columns)));
        const mean = values => around.reduce((sum, k) => sum + values[k], 0) / 4;
        return [mean(wire.y), column === 0 ? 0 : column < columns ? mean(wire.radius) : (wire.skin[clamp(row - 1, rows)] + wire.skin[clamp(row, rows)]) / 2];
    };
    return wire.y.map((_, k) => [[0, 0], [1, 0], [1, 1], [0, 1]].map(([i, j]) => corner(Math.floor(k / columns) + i, k % columns + j)));
}

function drawDie(canvas, { die, wire }, [key, title, convert]) {
    const pen = canvas.getContext("2d"), values = wire[key].map(convert), low = Math.min(...values), high = Math.max(...values);
    const outer = 1.2 * Math.max(...wire.skin), first = Math.min(...wire.y), last = Math.max(...wire.y), room = canvas.height - 110;
    const scale = Math.min(canvas.width / (last - first), room / (2 * outer));
    const fill = (corners, colour) => [1, -1].forEach(side => {
        pen.fillStyle = pen.strokeStyle = colour;
        pen.beginPath();
        corners.forEach(([y, radius]) => pen.lineTo(canvas.width / 2 + scale * (y - (first + last) / 2), room / 2 - side * scale * Math.min(radius, outer)));
        pen.closePath();
        pen.fill();
        pen.stroke();
    });
    pen.clearRect(0, 0, canvas.width, canvas.height);
    cellsOf(wire).forEach((corners, k) => fill(corners, colourAt((values[k] - low) / (high - low))));
    fill([[die.y[0], outer], ...die.y.map((y, k) => [y, die.radius[k]]), [die.y[die.y.length - 1], outer]], "#57606a");
    drawColourBar(pen, canvas.width, canvas.height, low, high, title);
}

function showDies(s, passes) {
    const parent = section("The wire in each die"), controls = add(parent, "div", undefined, "controls");
    const fields = DIE_FIELDS.filter(([key]) => passes.some(({ wire }) => wire[key].some(value => value !== wire[key][0])));
    const grid = add(parent, "div", undefined, "charts");
    const canvases = passes.map((pass, k) => {
        const box = add(grid, "div");
        add(box, "h3", `Pass ${k + 1}, to ${figure(toMill.length(s.passes[k].exit_diameter))} mm`);
        return Object.assign(add(box, "canvas", undefined, "still"), passes.length > 1 ? { width: 950, height: 640 } : { width: 1900, height: 900 });
    });
    const redraw = () => passes.forEach((pass, k) => pass.wire.skin.length && drawDie(canvases[k], pass, fields[select.selectedIndex]));
    const select = selector(controls, "Field", fields.map(field => field[1]), redraw);
    add(parent, "p", "The wire moves from left to right. Each picture is to scale, and has its own range of colours.", "hint");
    redraw();
}

function showDrawing(s, passes) {
    const curves = values => passes.map((pass, k) => line(`pass ${k + 1}`, ...values(pass), passColour(k, passes.length)));
    if (!passes.some(pass => pass.wire.skin.length)) return;
    showDies(s, passes);
    chart(section("Pressure along the die"), curves(({ die }) => [die.pressure_y.map(toMill.length), die.pressure.map(toMill.stress)]),
          "distance from where the wire meets the die (mm)", "pressure (MPa)");
    const grid = add(section("Across the drawn wire"), "div", undefined, "charts");
    for (const [key, title, convert] of PROFILES.filter(([key]) => passes.some(({ profile }) => profile[key]?.some(Boolean))))
        chart(grid, curves(({ profile }) => [(profile.radius ?? []).map(toMill.length), (profile[key] ?? []).map(convert)]), "radius (mm)", title);
}
