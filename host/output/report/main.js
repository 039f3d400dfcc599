document.title = data.title || "cupcone";
add(document.querySelector("main"), "h1", document.title);
({ run: showRun, sweep: showSweep, calibration: showCalibration })[data.kind]();
if (data.input) add(section("Input"), "pre", data.input);
