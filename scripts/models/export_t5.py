"""Exports t5-small to ONNX in a folder, in full size and with 8-bit weights."""

import logging
import sys
from pathlib import Path

import numpy
import onnx
from onnx import numpy_helper
from onnxruntime.quantization import QuantType, quantize_dynamic
from optimum.exporters.onnx import main_export

# The model's width, and the size of its vocabulary.
OUTPUT_LAYER_SHAPE = [512, 32128]


def balance_output_layer(decoder):
    """A few inputs of the output layer are 70 times the rest, which costs 0.6 chrF in 8 bits.

    As in SmoothQuant, part of each input's scale moves into the weights. The best token stays the same.
    """
    [norm] = [tensor for tensor in decoder.graph.initializer if "final_layer_norm" in tensor.name]
    [output] = [tensor for tensor in decoder.graph.initializer if tensor.dims == OUTPUT_LAYER_SHAPE]
    gains = numpy_helper.to_array(norm)
    weights = numpy_helper.to_array(output)
    # This adds the same amount to every token's score.
    weights = weights - weights.mean(axis=1, keepdims=True)
    scales = numpy.sqrt(numpy.abs(gains) / weights.std(axis=1))
    norm.CopyFrom(numpy_helper.from_array(gains / scales, norm.name))
    output.CopyFrom(numpy_helper.from_array(weights * scales[:, None], output.name))


folder = Path(sys.argv[1])
logging.disable(logging.WARNING)
main_export("google-t5/t5-small", folder, task="text2text-generation-with-past", do_validation=False)
(folder / "onnx").mkdir()
for name in ["encoder_model", "decoder_model_merged"]:
    model = onnx.load((folder / f"{name}.onnx").rename(folder / f"onnx/{name}.onnx"))
    if name.startswith("decoder"):
        balance_output_layer(model)
    # As the hub's exports are made, except that the embeddings, which have outliers too, keep their size. The
    # reduced range avoids overflow on processors without VNNI.
    quantize_dynamic(
        model,
        folder / f"onnx/{name}_quantized.onnx",
        weight_type=QuantType.QInt8,
        per_channel=True,
        reduce_range=True,
        op_types_to_quantize=["MatMul"],
        extra_options={"EnableSubgraph": True},
    )
for unused in folder.glob("*.onnx"):
    unused.unlink()
