format: 2
name: Rivière Noire
standards: [nrcan@3.1]
delivery: delivery
point_set: orthometric
aoi: contract.gdb
layers: {aoi: Block_A, breaklines: [Ponds, Rivers]}
ignore: [scans/*.e57]
