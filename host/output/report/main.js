document.title = data.title || "cupcone";
add(document.querySelector("main"), "h1", document.title);
({ run: showRun, sweep: showSweep, calibration: showCalibration, optimisation: showOptimisation, verification: showVerification })[data.kind]();
if (data.input) add(section(data.kind === "optimisation" ? "The best case" : "Input"), "pre", data.input);
