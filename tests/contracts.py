"""An import contract that import-linter would need one entry a subpackage to state."""

from graphlib import CycleError, TopologicalSorter

from importlinter import Contract, ContractCheck, fields, output


class Fronts(Contract):
    """From outside a package or subpackage, only an `__init__` is imported. No modules import each other in a ring."""

    packages = fields.SetField(subfield=fields.StringField())
    shared_modules = fields.SetField(subfield=fields.StringField())

    def check(self, graph, verbose):
        faults = [
            f"{importer} reaches into {module}"
            for package in self.packages
            for module in graph.find_descendants(package) - self.shared_modules
            if not graph.find_children(module)
            for importer in graph.find_modules_that_directly_import(module)
            if not f"{importer}.".startswith(module.rpartition(".")[0] + ".")
        ]
        try:
            TopologicalSorter({m: graph.find_modules_directly_imported_by(m) for m in graph.modules}).prepare()
        except CycleError as circle:
            faults.append(f"a circle: {' <- '.join(circle.args[1])}")
        return ContractCheck(kept=not faults, metadata={"faults": sorted(faults)})

    def render_broken_contract(self, check):
        for fault in check.metadata["faults"]:
            output.print_error(fault)
