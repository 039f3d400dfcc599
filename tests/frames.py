"""Reads a frame with VTK's own reader, and skips the test if that is not installed."""

from harness import skip

try:
    from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
    from vtkmodules.vtkIOCGNSReader import vtkCGNSReader
except ImportError:
    skip("VTK's CGNS reader is not installed")


def read(path):
    reader = vtkCGNSReader()
    reader.SetFileName(str(path))
    reader.UpdateInformation()
    reader.EnableAllPointArrays()
    reader.EnableAllCellArrays()
    reader.Update()
    times = reader.GetOutputInformation(0).Get(Pipeline.TIME_STEPS())
    return times, reader.GetOutput().GetBlock(0).GetBlock(0)


def fields(path):
    """Every field of the nodes and of the elements by name, as a flat list."""
    body = read(path)[1]
    arrays = [
        data.GetArray(k)
        for data in (body.GetPointData(), body.GetCellData())
        for k in range(data.GetNumberOfArrays())
    ]
    return {a.GetName(): [a.GetValue(k) for k in range(a.GetNumberOfValues())] for a in arrays}
