"""numba's compiler, without the work that kernels do not need.

numba optimises each function and makes machine code for it, and does both again in every caller.
Python never calls a helper, so that work can wait for the kernel.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

# For what no kernel has: closures, with-blocks, array expressions, and references to release.
_UNUSED_PASSES = {
    *("InlineClosureLikes", "MakeFunctionToJitFunction", "InlineInlinables", "InlineOverloads"),
    *("WithLifting", "NopythonRewrites", "LiteralUnroll", "LiteralPropagationSubPipelinePass"),
    *("FindLiterallyCalls", "IRLegalization", "AnnotateTypes"),
}


class _NoMachineCode:
    """Stands for the code generator, where numba tells machine code about its environment."""

    def set_env(self, name: str, environment: Any) -> None:
        return


class _OptimisedOnce(JITCodeLibrary):
    """numba's two earlier rounds prepare for pruning reference counts, and kernels keep none."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class _ForLinking(_OptimisedOnce):
    codegen = _NoMachineCode()

    def _optimize_final_module(self) -> None:
        return

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class KernelCompiler(Compiler):
    library_class = _OptimisedOnce

    def __init__(self, typing: Any, target: Any, _library: Any, *others: Any) -> None:
        library = self.library_class(target.codegen(), "kernel")
        library.enable_object_caching()
        super().__init__(typing, target, library, *others)

    def define_pipelines(self) -> list[Any]:
        (pipeline,) = super().define_pipelines()
        pipeline.passes[:] = [
            own for own in pipeline.passes if own[0].__name__ not in _UNUSED_PASSES
        ]
        return [pipeline]


class HelperCompiler(KernelCompiler):
    library_class = _ForLinking
